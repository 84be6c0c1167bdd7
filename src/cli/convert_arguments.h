#pragma once

#include "cli/commands.h"

namespace cobfree {

/// Throws RunError if the options of `convert` contradict each other, or would have it write over its source.
void checkConvertArguments(const Arguments& arguments);

}  // namespace cobfree

#pragma once

#include "format/source.h"

namespace cobfree {

/// Classifies the lines of `text`. After an error the result is incomplete, and good for its outline at most.
Source read(Text text, const FormatOptions& options, Diagnostics& diagnostics);

}  // namespace cobfree

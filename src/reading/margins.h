#pragma once

#include "format/source.h"

namespace cobfree {

/// Sorts what stands outside the program text into numbering, amendment IDs and comment text, and reads the marks.
void judgeMargins(Source& source, const FormatOptions& options, Diagnostics& diagnostics);

}  // namespace cobfree

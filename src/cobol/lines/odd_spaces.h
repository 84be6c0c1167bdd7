#pragma once

#include <vector>

#include "cobol/lines/source_lines.h"

namespace cobfree {

/// Points line `index` to a copy in which no-break spaces, full-width spaces and control characters outside literals
/// and comments are blanks of the same columns. Returns the widths of the line as it then is; `scratch` may hold them.
const std::uint8_t* blankOddSpaces(SourceLines& source, std::size_t index, const Layout& layout,
                                   std::vector<std::uint8_t>& scratch, Diagnostics& diagnostics);

/// A line end inside a record is a blank too, but an error inside a literal.
void checkRawBytes(const SourceLines& source, Diagnostics& diagnostics);

}  // namespace cobfree

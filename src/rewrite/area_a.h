#pragma once

#include "format/source.h"

namespace cobfree {

/// Whether the logical line that line `index` starts opens with a header, a section or paragraph name, a file
/// description, or level 01 or 77.
bool belongsInAreaA(const Source& source, std::size_t index);

/// Whether `line` opens with another level number, which may stand in either area.
bool mayStandInAreaA(const Line& line);

}  // namespace cobfree

#pragma once

#include <string>
#include <vector>

#include "member/indent/levels.h"

namespace cobfree {

/// Gives each block of comment lines in free form the indentation of the code below it. A line that goes on with the
/// comment at the end of the line above stays under that. `lines` has the new text of each line, and is empty for one
/// that stays.
void indentComments(const Source& source, const Levels& levels, const Settings& settings,
                    std::vector<std::string>& lines);

}  // namespace cobfree

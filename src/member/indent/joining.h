#pragma once

#include <string>
#include <vector>

#include "member/indent/levels.h"

namespace cobfree {

/// `layout.width`: puts each entry or statement that only a card's margin has broken onto its first line. `lines` has
/// the new text of each line, and is empty for one that stays. Returns the lines that became one.
std::vector<Span> joinLines(const Source& source, const Levels& levels, const Settings& settings,
                            std::vector<std::string>& lines);

}  // namespace cobfree

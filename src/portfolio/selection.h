#pragma once

#include "portfolio/walk.h"

namespace cobfree {

/// Leaves only the members that `list` names selected: one path a line, or separated by NULs, from the current folder
/// or from the source. Returns the paths, as members would have them, of those that do not exist.
std::vector<std::string> selectMembers(Portfolio& portfolio, std::string_view list);

}  // namespace cobfree

#pragma once

#include <set>
#include <string_view>

namespace cobfree {

/// The letters in column 7 with which a site may switch lines off. Empty unless they stand on more than one and fewer
/// than half of the lines of what is plainly fixed form, so that taking them for comments can never do away with a
/// program.
std::set<char> siteIndicatorsIn(std::string_view text);

}  // namespace cobfree

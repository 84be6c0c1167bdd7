#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

/// Whether `path`, or a folder that it lies in, matches one of `globs`, whatever the letter case. `*`, `?` and `[a-z]`
/// stay inside one name, and `**` spans folders. A glob without an inner `/` applies at any depth.
bool matchesAny(const std::vector<std::string>& globs, std::string_view path);

}  // namespace cobfree

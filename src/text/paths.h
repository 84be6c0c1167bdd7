#pragma once

#include <string>
#include <string_view>

#include "text/ascii.h"

// Paths as text, with `/` between their names. Nothing here looks at the disk.
namespace cobfree {

/// The folder part of `path`, without the final slash; empty if there is none.
constexpr std::string_view folderOf(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  return path.substr(0, slash == kNone ? 0 : slash);
}

/// The last name of `path`.
constexpr std::string_view fileNameOf(std::string_view path) { return path.substr(path.rfind('/') + 1); }

/// `name` in `folder`, which may be empty.
inline std::string below(std::string_view folder, std::string_view name) {
  return std::string(folder).append(folder.empty() || folder.ends_with('/') ? "" : "/").append(name);
}

}  // namespace cobfree

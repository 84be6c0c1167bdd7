#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/text/ascii.h"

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

/// It starts at `/`, at a drive such as `C:`, or at a server such as `//host`.
constexpr bool isAbsolute(std::string_view path) {
  return path.starts_with('/') ||
         (path.size() >= 2 && isLetter(path[0]) && path[1] == ':' && (path.size() == 2 || path[2] == '/'));
}

/// `path` as seen from `folder`.
inline std::string seenFrom(std::string_view folder, std::string_view path) {
  return isAbsolute(path) ? std::string(path) : below(folder, path);
}

/// Without `.`, doubled or final slashes, and the `..` that a name before them takes back. Nothing at all is `.`.
std::string normalPath(std::string_view path);

/// The way from `folder` down to `path`, which are both normal; null if it is not spelled as lying there.
std::optional<std::string> spelledPathUnder(std::string_view folder, std::string_view path);

}  // namespace cobfree

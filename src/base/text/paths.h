#pragma once

#include <bitset>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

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

/// Numbered globs. A path matches one if it does itself or a folder that it lies in, whatever the letter case. `*`, `?`
/// and `[a-z]` stay inside one name, and `**` spans folders. A glob without an inner `/` applies at any depth.
///
/// A profile may list thousands. So each is filed under a few characters that it spells out, and only those are tried
/// whose characters the path has.
class GlobSet {
 public:
  GlobSet() = default;
  explicit GlobSet(const std::vector<std::string>& globs);

  void add(const std::string& glob, std::size_t number);
  [[nodiscard]] std::set<std::size_t> matching(std::string_view path) const;
  [[nodiscard]] bool matches(std::string_view path) const { return !matching(path).empty(); }
  [[nodiscard]] bool empty() const { return byClue_.empty(); }

 private:
  static constexpr std::size_t kLongestClue = 12;

  std::map<std::string, std::vector<std::pair<std::string, std::size_t>>, std::less<>> byClue_;
  std::bitset<kLongestClue + 1> clueSizes_;
};

/// The same for one glob.
bool matchesGlob(std::string_view glob, std::string_view path);

}  // namespace cobfree

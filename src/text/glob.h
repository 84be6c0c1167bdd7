#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

/// Whether `path`, or a folder that it lies in, matches one of `globs`, whatever the letter case. `*`, `?` and `[a-z]`
/// stay inside one name, and `**` spans folders. A glob without an inner `/` applies at any depth.
bool matchesAny(const std::vector<std::string>& globs, std::string_view path);

/// Numbered globs. Those that are plain paths are looked up, since a profile may list thousands of members.
class GlobSet {
 public:
  void add(const std::string& glob, std::size_t number);
  [[nodiscard]] std::set<std::size_t> matching(std::string_view path) const;

 private:
  std::multimap<std::vector<std::string>, std::size_t> paths_;
  std::vector<std::pair<std::string, std::size_t>> others_;
};

}  // namespace cobfree

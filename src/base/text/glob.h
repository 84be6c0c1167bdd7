#pragma once

#include <bitset>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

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

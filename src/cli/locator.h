#pragma once

#include <map>

#include "compare/alignment.h"
#include "profile/profile.h"

namespace cobfree {

/// Finds places of the members under one path in those under another. It reads a member when it is first asked for.
class Locator {
 public:
  /// Two files or two folders. Throws RunError.
  Locator(std::string from, std::string to, Profile& profile);

  struct Pair {
    std::string from;
    std::string to;
    std::optional<LineMap> map;
    std::string fault;  ///< Why there is no map.
  };

  /// The member that `path` names, from the current folder or else from FROM; null if it names none.
  const Pair* find(const std::string& path);
  /// The paths from FROM of all its files.
  [[nodiscard]] std::vector<std::string> paths() const;
  [[nodiscard]] Pair read(const std::string& path);

  /// `line` with each place in it, as cobc and gcc write them, made the place under TO.
  std::string rewrite(std::string_view line);

 private:
  [[nodiscard]] std::optional<std::string> pathFromRoot(const std::string& spelled) const;

  std::string from_;
  std::string to_;
  bool folders_ = false;
  Profile& profile_;
  std::map<std::string, Pair> pairs_;
};

}  // namespace cobfree

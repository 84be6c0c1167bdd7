#include "text/glob.h"

#include <optional>
#include <tuple>

#include "text/ascii.h"

namespace cobfree {
namespace {

std::vector<std::string> namesIn(std::string_view path) {
  std::vector<std::string> names;
  while (!path.empty()) {
    const std::string_view name = takeUntil(path, '/');
    if (!name.empty() && name != ".") names.push_back(upperCase(name));
  }
  return names;
}

/// The size of the item that `pattern` starts with, if that matches `c`; else 0.
std::size_t matchItem(std::string_view pattern, char c) {
  if (pattern[0] == '\\' && pattern.size() > 1) return pattern[1] == c ? 2 : 0;
  const bool negated = pattern.starts_with("[!") || pattern.starts_with("[^");
  const std::size_t first = negated ? 2 : 1;
  const std::size_t close = pattern[0] == '[' ? pattern.find(']', first + 1) : kNone;
  if (close == kNone) return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
  bool found = false;
  for (std::size_t at = first; at < close; ++at) {
    const std::size_t last = at + 2 < close && pattern[at + 1] == '-' ? at + 2 : at;
    found = found || (byteOf(pattern[at]) <= byteOf(c) && byteOf(c) <= byteOf(pattern[last]));
    at = last;
  }
  return found != negated ? close + 1 : 0;
}

bool matchesName(std::string_view pattern, std::string_view name) {
  std::optional<std::pair<std::string_view, std::string_view>> afterStar;
  while (!name.empty()) {
    if (pattern.starts_with('*')) {
      pattern.remove_prefix(1);
      afterStar = {pattern, name};
    } else if (const std::size_t size = pattern.empty() ? 0 : matchItem(pattern, name[0])) {
      pattern.remove_prefix(size);
      name.remove_prefix(1);
    } else if (afterStar) {
      afterStar->second.remove_prefix(1);
      std::tie(pattern, name) = *afterStar;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*') == kNone;
}

bool matchesGlob(std::string_view glob, const std::vector<std::string>& names) {
  const bool anchored = contains(glob.substr(0, glob.size() - 1), '/');
  // reached[n]: the parts so far can match the first n names.
  std::vector<bool> reached(names.size() + 1, !anchored);
  reached[0] = true;
  for (const std::string& part : namesIn(glob)) {
    std::vector<bool> next(reached.size());
    for (std::size_t n = 0; n < reached.size(); ++n) {
      next[n] = part == "**" ? reached[n] || (n > 0 && next[n - 1])
                             : n > 0 && reached[n - 1] && matchesName(part, names[n - 1]);
    }
    reached = std::move(next);
  }
  return std::find(reached.begin() + 1, reached.end(), true) != reached.end();
}

}  // namespace

bool matchesAny(const std::vector<std::string>& globs, std::string_view path) {
  if (globs.empty()) return false;
  const std::vector<std::string> names = namesIn(path);
  return std::ranges::any_of(globs, [&](const std::string& glob) { return !glob.empty() && matchesGlob(glob, names); });
}

void GlobSet::add(const std::string& glob, std::size_t number) {
  const bool plain =
      glob.find_first_of("*?[\\") == kNone && contains(std::string_view(glob).substr(0, glob.size() - 1), '/');
  if (plain) {
    paths_.emplace(namesIn(glob), number);
  } else if (!glob.empty()) {
    others_.emplace_back(glob, number);
  }
}

std::set<std::size_t> GlobSet::matching(std::string_view path) const {
  std::set<std::size_t> numbers;
  if (paths_.empty() && others_.empty()) return numbers;
  std::vector<std::string> names = namesIn(path);
  for (const auto& [glob, number] : others_) {
    if (!numbers.contains(number) && matchesGlob(glob, names)) numbers.insert(number);
  }
  for (; !names.empty(); names.pop_back()) {
    for (auto [at, end] = paths_.equal_range(names); at != end; ++at) numbers.insert(at->second);
  }
  return numbers;
}

}  // namespace cobfree

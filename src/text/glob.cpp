#include "text/glob.h"

#include <fnmatch.h>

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

bool matchesGlob(std::string_view glob, const std::vector<std::string>& names) {
  const bool anchored = contains(glob.substr(0, glob.size() - 1), '/');
  // reached[n]: the parts so far can match the first n names.
  std::vector<bool> reached(names.size() + 1, !anchored);
  reached[0] = true;
  for (const std::string& part : namesIn(glob)) {
    std::vector<bool> next(reached.size());
    for (std::size_t n = 0; n < reached.size(); ++n) {
      next[n] = part == "**" ? reached[n] || (n > 0 && next[n - 1])
                             : n > 0 && reached[n - 1] && fnmatch(part.c_str(), names[n - 1].c_str(), 0) == 0;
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

}  // namespace cobfree

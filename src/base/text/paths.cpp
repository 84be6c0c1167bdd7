#include "base/text/paths.h"

#include <tuple>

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

bool matchesNames(std::string_view glob, const std::vector<std::string>& names) {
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

/// The runs of characters that every path has which matches `glob`.
std::vector<std::string> spelledRuns(std::string_view glob) {
  std::vector<std::string> runs;
  for (const std::string& name : namesIn(glob)) {
    const std::size_t last = name.find_last_of("*?]\\");
    runs.push_back(name.substr(last == kNone ? 0 : last + 1));
    for (std::string_view rest = std::string_view(name).substr(0, name.find_first_of("[\\")); !rest.empty();) {
      runs.emplace_back(rest.substr(0, rest.find_first_of("*?")));
      rest = from(rest, runs.back().size() + 1);
    }
  }
  return runs;
}

}  // namespace

std::string normalPath(std::string_view path) {
  const bool server = path.starts_with("//") && !path.starts_with("///");
  const std::size_t rootSize = server ? 2 : path.starts_with('/') ? 1 : isAbsolute(path) ? 2 : 0;
  std::string normal(path.substr(0, rootSize));
  std::vector<std::string_view> names;
  for (std::string_view rest = path.substr(rootSize); !rest.empty();) {
    const std::string_view name = takeUntil(rest, '/');
    if (name == ".." && !names.empty() && names.back() != "..") {
      names.pop_back();
    } else if (!name.empty() && name != "." && (name != ".." || rootSize == 0)) {
      names.push_back(name);
    }
  }
  for (const std::string_view name : names) normal = below(normal, name);
  return normal.empty() ? "." : normal;
}

std::optional<std::string> spelledPathUnder(std::string_view folder, std::string_view path) {
  const std::string start = below(folder, "");
  return path.starts_with(start) ? std::optional(std::string(path.substr(start.size()))) : std::nullopt;
}

bool matchesGlob(std::string_view glob, std::string_view path) {
  return !glob.empty() && matchesNames(glob, namesIn(path));
}

GlobSet::GlobSet(const std::vector<std::string>& globs) {
  for (const std::string& glob : globs) add(glob, 0);
}

void GlobSet::add(const std::string& glob, std::size_t number) {
  if (glob.empty()) return;
  const auto rank = [&](const std::string& clue) {
    const auto known = byClue_.find(clue);
    return std::tuple(clue.empty(), known == byClue_.end() ? 0 : known->second.size(), kLongestClue - clue.size());
  };
  std::string best;
  for (const std::string& run : spelledRuns(glob)) {
    for (const std::string& clue :
         {run.substr(0, kLongestClue), run.substr(run.size() - std::min(run.size(), kLongestClue))}) {
      if (rank(clue) < rank(best)) best = clue;
    }
  }
  clueSizes_.set(best.size());
  byClue_[best].emplace_back(glob, number);
}

std::set<std::size_t> GlobSet::matching(std::string_view path) const {
  std::set<std::size_t> numbers;
  if (empty()) return numbers;
  const std::vector<std::string> names = namesIn(path);
  std::set<std::string_view> tried;
  const auto tryClue = [&](std::string_view clue) {
    const auto filed = byClue_.find(clue);
    if (filed == byClue_.end() || !tried.insert(clue).second) return;
    for (const auto& [glob, number] : filed->second) {
      if (!numbers.contains(number) && matchesNames(glob, names)) numbers.insert(number);
    }
  };
  for (const std::string_view name : names) {
    for (std::size_t size = 0; size <= kLongestClue; ++size) {
      for (std::size_t at = 0; clueSizes_[size] && at + size <= name.size(); ++at) tryClue(name.substr(at, size));
    }
  }
  return numbers;
}

}  // namespace cobfree

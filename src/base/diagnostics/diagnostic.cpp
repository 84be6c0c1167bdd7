#include "base/diagnostics/diagnostic.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

namespace cobfree {
namespace {

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t cost = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)});
      diagonal = std::exchange(row[j + 1], cost);
    }
  }
  return row.back();
}

}  // namespace

Diagnostics::Items& Diagnostics::ownItems() {
  if (items_.use_count() != 1) items_ = std::make_shared<Items>(items());
  // The last other owner may have been another thread, whose reading must be over.
  std::atomic_thread_fence(std::memory_order_acquire);
  return *items_;
}

void Diagnostics::add(Diagnostic diagnostic) {
  if (size() + 1 >= kMostPerCode) {
    const auto count = static_cast<std::size_t>(std::ranges::count(items(), diagnostic.code, &Diagnostic::code));
    if (count >= kMostPerCode) return;
    if (count + 1 == kMostPerCode) diagnostic.message += " (further ones in this member are not listed)";
  }
  ownItems().push_back(std::move(diagnostic));
}

void Diagnostics::add(const Diagnostics& others) {
  if (empty()) {
    items_ = others.items_;
  } else if (!others.empty()) {
    std::ranges::copy(others.items(), std::back_inserter(ownItems()));
  }
}

void Diagnostics::sortByPlace() {
  const auto lineOf = [](const Diagnostic& item) { return item.location.line; };
  if (!std::ranges::is_sorted(items(), {}, lineOf)) std::ranges::stable_sort(ownItems(), {}, lineOf);
}

void Diagnostics::fold() {
  const auto folds = [](const Diagnostic& item) {
    // Each of these is about a mistake or a literal of its own.
    const bool ownCause = item.code == Code::SuspectText || item.code == Code::LiteralLength;
    return (item.severity == Severity::Warning && !ownCause) || item.code == Code::ListingStatement;
  };
  if (std::ranges::count_if(items(), folds) < 2) return;
  std::map<Code, std::size_t> counts;
  std::erase_if(ownItems(), [&](const Diagnostic& item) { return folds(item) && ++counts[item.code] > 1; });
  for (Diagnostic& item : ownItems()) {
    const std::size_t count = folds(item) ? counts[item.code] : 0;
    if (count > 1)
      item.message += fmt::format(" (the first of {}{} places)", count, count < kMostPerCode ? "" : " or more");
  }
}

void Diagnostics::promoteWarnings() {
  if (!failsStrictly()) return;
  for (Diagnostic& item : ownItems()) {
    if (item.severity == Severity::Warning || item.code == Code::Dialect) item.severity = Severity::Error;
  }
}

void Diagnostics::shrink() {
  if (items().capacity() > size()) ownItems().shrink_to_fit();
}

bool Diagnostics::has(Code code) const { return std::ranges::find(items(), code, &Diagnostic::code) != end(); }

const Diagnostic* Diagnostics::first(Severity severity) const {
  const auto found = std::ranges::find(items(), severity, &Diagnostic::severity);
  return found == end() ? nullptr : &*found;
}

std::string renderExcerpt(const Location& location) {
  if (location.excerpt.empty()) return {};
  return fmt::format("{:>6} | {}\n       | {:>{}}\n", location.line, location.excerpt, '^', location.caret + 1);
}

std::string render(const Diagnostic& diagnostic, std::string_view file, bool colour, const Location& cause) {
  constexpr std::array<std::string_view, 3> kColours{"\x1b[1;36m", "\x1b[1;33m", "\x1b[1;31m"};
  const CodeInfo& info = describe(diagnostic.code);
  const Location& at = diagnostic.location;
  const std::string before = cause.excerpt.empty() ? "" : fmt::format("{:>6} | {}\n", cause.line, cause.excerpt);
  return fmt::format("{}{}: {}{}{}: {} [{}]\n{}{}", file, at.line == 0 ? "" : fmt::format(":{}:{}", at.line, at.column),
                     colour ? kColours.at(static_cast<std::size_t>(diagnostic.severity)) : "",
                     nameOf(diagnostic.severity), colour ? "\x1b[0m" : "", diagnostic.message, info.name,
                     before + renderExcerpt(at), wrapped(fmt::format("       = {}", info.remedy), 9));
}

std::string render(const Diagnostics& diagnostics, std::string_view file, bool colour, bool all) {
  constexpr std::size_t kMostShown = 5;
  std::string text;
  std::map<Code, std::size_t> counts;
  for (const Diagnostic& one : diagnostics)
    text += all || ++counts[one.code] <= kMostShown ? render(one, file, colour) : "";
  for (const auto& [code, count] : counts) {
    if (count > kMostShown)
      text += fmt::format("{}: and {} more [{}]\n", file, count - kMostShown, describe(code).name);
  }
  return text;
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string nameOfPlace(std::string_view file, std::size_t line) {
  return line == 0 ? std::string(file) : fmt::format("{}:{}", file, line);
}

std::string listed(const std::vector<std::string>& names, std::size_t room) {
  std::string text;
  std::size_t count = 0;
  for (; count < names.size() && (count == 0 || text.size() + names[count].size() <= room); ++count)
    text.append(count == 0 ? "" : ", ").append(names[count]);
  return count == names.size() ? text : fmt::format("{} and {} more", text, names.size() - count);
}

std::string wrapped(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t start = 0;
  std::size_t blank = 0;  // The last at which the line may be broken.
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    quoted = quoted != (text[at] == '`');
    if (text[at] == ' ' && !quoted) blank = at;
    if (at - start + (start == 0 ? 0 : indent) < kMessageWidth || blank <= start) continue;
    lines.append(text.substr(start, blank - start)).append(1, '\n').append(indent, ' ');
    start = blank + 1;
  }
  return lines.append(text.substr(start)) + '\n';
}

std::string_view nearestName(std::string_view word, const std::vector<std::string_view>& names) {
  const auto distance = [&](std::string_view name) {
    // A key in the wrong section is closer to its namesake than to any neighbour.
    const std::string_view leaf = word.substr(word.rfind('.') + 1);
    return std::min(editDistance(word, name), editDistance(leaf, name.substr(name.rfind('.') + 1)) + 1);
  };
  return names.empty() ? std::string_view() : *std::ranges::min_element(names, {}, distance);
}

}  // namespace cobfree

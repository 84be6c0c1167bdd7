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
  return fmt::format(
      "{}{}: {}{}{}: {} [{}]\n{}       = {}\n", file, at.line == 0 ? "" : fmt::format(":{}:{}", at.line, at.column),
      colour ? kColours.at(static_cast<std::size_t>(diagnostic.severity)) : "", nameOf(diagnostic.severity),
      colour ? "\x1b[0m" : "", diagnostic.message, info.name, before + renderExcerpt(at), info.remedy);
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

#include "reading/numbering.h"

#include <cstring>
#include <map>

#include "text/ascii.h"

namespace cobfree {
namespace {

// A few IDs in a row may ascend by chance, so a run that covers less than half of a member needs a length.
constexpr std::size_t kShortestRunOfNumbers = 3;
constexpr std::size_t kShortestRunOfNames = 8;

/// The part of `BILL0010` that stays the same from line to line.
std::string_view stemOf(std::string_view field) {
  while (!field.empty() && (isDigit(field.back()) || field.back() == ' ')) field.remove_suffix(1);
  return field;
}

bool ascends(std::string_view before, std::string_view after) {
  return before.size() != after.size() ? before.size() < after.size()
                                       : std::ranges::lexicographical_compare(before, after);
}

struct Number {
  std::uint32_t line = 0;
  std::int32_t value = 0;
};

/// The value of a left margin that holds digits only; -1 for any other.
std::int32_t valueOf(std::string_view field) {
  std::int32_t value = 0;
  for (const char c : field) {
    if (!isDigit(c)) return -1;
    value = 10 * value + (c - '0');
  }
  return field.empty() ? -1 : value;
}

/// Marks the numbers that ascend in steps: three at equal distances, and their neighbours as long as they ascend by no
/// more than a hundred such steps.
void markSteps(const std::vector<Number>& numbers, std::vector<char>& marks) {
  const auto rise = [&](std::size_t at) { return numbers[at].value - numbers[at - 1].value; };
  for (std::size_t at = 2; at < numbers.size(); ++at) {
    const std::int32_t step = rise(at);
    // Dates of amendments may be a day or a week apart twice in a row.
    const std::int32_t value = numbers[at].value;
    const bool mayBeDate = value > 10000 && value / 100 % 100 - 1U < 12 && value % 100 - 1U < 31 && step % 10 != 0;
    if (step <= 0 || step != rise(at - 1) || mayBeDate) continue;
    const auto goesOn = [&](std::size_t next) { return rise(next) > 0 && rise(next) <= 100 * step; };
    std::size_t first = at - 2;
    while (first > 0 && marks[numbers[first - 1].line] == 0 && goesOn(first)) --first;
    while (at + 1 < numbers.size() && goesOn(at + 1)) ++at;
    for (; first <= at; ++first) marks[numbers[first].line] = 1;
  }
  // Where most are in such runs, the other round numbers are lines that were copied or moved with their numbers.
  const auto marked = static_cast<std::size_t>(std::ranges::count(marks, 1));
  for (const Number& number : numbers) {
    if (2 * marked > numbers.size() && number.value % 10 == 0) marks[number.line] = 1;
  }
}

/// A comparison of a fixed size needs no call.
bool sameTag(std::string_view a, std::string_view b) {
  const bool whole = a.size() == kIdentificationWidth && b.size() == kIdentificationWidth;
  return whole ? std::memcmp(a.data(), b.data(), kIdentificationWidth) == 0 : a == b;
}

bool isCard(const Line& line) {
  return line.size > 0 && line.kind != LineKind::LibraryInclude &&
         (line.sequenceSize > 0 || line.area.end < line.size) &&
         (line.kind != LineKind::Blank || !trimRight(line.raw()).empty());
}

/// The value that `pick` gives for most lines, if it does for more than half of `total`.
template <typename ValueOf>
std::optional<std::string_view> majority(const Source& source, std::size_t total, ValueOf pick) {
  std::string_view candidate;
  std::size_t lead = 0;
  std::size_t votes = 0;
  for (const Line& line : source.lines) {
    const std::string_view field = rightField(line);
    if (field.empty()) continue;
    if (lead == 0) candidate = pick(field);
    lead = sameTag(pick(field), candidate) ? lead + 1 : lead - 1;
    ++votes;
  }
  if (lead != votes) {
    votes = static_cast<std::size_t>(std::ranges::count_if(source.lines, [&](const Line& line) {
      return !rightField(line).empty() && pick(rightField(line)) == candidate;
    }));
  }
  return 2 * votes > total ? std::optional(candidate) : std::nullopt;
}

}  // namespace

Numbering::Numbering(const Source& source) {
  if (source.reading.prefix != Prefix::None) readDates(source);
  hasMargins_ = std::ranges::any_of(
      source.lines, [](const Line& line) { return line.area.end < line.size || !leftField(line).empty(); });
  if (!hasMargins_) return;
  counted_ =
      static_cast<std::size_t>(std::ranges::count_if(source.lines, [](const Line& line) { return isCard(line); }));
  judgeLeft(source);
  judgeRight(source);
}

void Numbering::readDates(const Source& source) {
  const auto width = static_cast<std::size_t>(source.reading.prefix);
  std::map<std::string_view, std::size_t> counts;
  for (std::string_view rest = source.text.chars; !rest.empty();) {
    dates_.push_back(trim(from(takeLine(rest).substr(0, width), width - kSequenceWidth)));
    ++counts[dates_.back()];
  }
  if (!counts.empty())
    commonestDate_ = std::ranges::max_element(counts, {}, [](const auto& one) { return one.second; })->first;
}

void Numbering::judgeLeft(const Source& source) {
  std::vector<Number> numbers;
  numbers.reserve(source.lines.size());
  std::size_t ascending = 0;
  for (std::uint32_t index = 0; index < source.lines.size(); ++index) {
    const std::int32_t value = valueOf(trim(source.lines[index].sequenceArea()));
    if (value < 0) continue;
    ascending += numbers.empty() || numbers.back().value < value || value == 0 ? 1 : 0;
    numbers.push_back({index, value});
  }
  if (numbers.empty()) return;
  leftNumbers_.resize(source.lines.size());
  leftNumbered_ = 2 * numbers.size() > counted_ && 2 * ascending > numbers.size();
  if (!leftNumbered_) return markSteps(numbers, leftNumbers_);
  for (const Number& number : numbers) leftNumbers_[number.line] = 1;
}

void Numbering::judgeRight(const Source& source) {
  // One tag on one line is a deck name only on a numbered card.
  if (counted_ == 1 && !leftNumbered_) return;
  const std::optional<std::string_view> name = majority(source, counted_, [](std::string_view field) { return field; });
  if (name && name->size() <= kIdentificationWidth && std::ranges::any_of(*name, isAlphanumeric)) {
    deckName_ = *name;
  } else {
    findRuns(source);
  }
}

void Numbering::findRuns(const Source& source) {
  const std::optional<std::string_view> usualStem = majority(source, counted_, stemOf);
  std::vector<std::size_t> usual;
  std::size_t usualAscending = 0;
  inRun_.resize(source.lines.size());
  std::string_view previous;
  std::size_t runLength = 0;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const std::string_view field = rightField(source.lines[index]);
    const std::string_view stem = stemOf(field);
    const bool numbered = stem.size() < field.size() && field.size() <= kIdentificationWidth;
    runLength = !numbered                                                               ? 0
                : runLength > 0 && stem == stemOf(previous) && ascends(previous, field) ? runLength + 1
                                                                                        : 1;
    previous = field;
    const std::size_t needed = stem.empty() ? kShortestRunOfNumbers : kShortestRunOfNames;
    for (std::size_t back = 0; runLength >= needed && back < (runLength == needed ? needed : 1); ++back) {
      inRun_[index - back] = true;
    }
    if (numbered && stem == usualStem) {
      usualAscending += usual.empty() || ascends(rightField(source.lines[usual.back()]), field) ? 1 : 0;
      usual.push_back(index);
    }
  }
  if (2 * usualAscending <= usual.size()) return;
  for (const std::size_t index : usual) inRun_[index] = true;
}

bool Numbering::coversRight(std::size_t index, std::string_view field) const {
  return inRun_.empty() ? sameTag(field, deckName_) : static_cast<bool>(inRun_[index]);
}

}  // namespace cobfree

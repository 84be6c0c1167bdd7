#include "reading/numbering.h"

#include <cstring>
#include <map>

#include "text/ascii.h"

namespace cobfree {
namespace {

// A few IDs in a row may ascend by chance, so a run that covers less than half of a member needs a length.
constexpr std::size_t kShortestRunOfNumbers = 3;
constexpr std::size_t kShortestRunOfNames = 8;

/// Whether the lowest `count` of eight bytes are digits.
bool areDigits(std::uint64_t bytes, std::size_t count) {
  const std::uint64_t values = bytes ^ 0x3030303030303030;
  return ((values | (values + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0 & bitsBelow(8 * count)) == 0;
}

/// The part of `BILL0010` that stays the same from line to line.
std::string_view stemOf(std::string_view field) {
  if (field.size() == kIdentificationWidth && areDigits(loadEight(field.data()), field.size()))
    return field.substr(0, 0);
  while (!field.empty() && (isDigit(field.back()) || field.back() == ' ')) field.remove_suffix(1);
  return field;
}

bool ascends(std::string_view before, std::string_view after) {
  if (before.size() != after.size()) return before.size() < after.size();
  if (before.size() != kIdentificationWidth) return before < after;
  return __builtin_bswap64(loadEight(before.data())) < __builtin_bswap64(loadEight(after.data()));
}

struct Number {
  std::uint32_t line = 0;
  std::int32_t value = 0;
};

/// The value of a left margin that holds digits only; -1 for any other.
std::int32_t valueOf(const Line& line) {
  if (line.size >= 8 && line.sequenceSize == kSequenceWidth && areDigits(loadEight(line.data), kSequenceWidth)) {
    // Each pair of digits is first added up in its lower byte.
    const std::uint64_t digits = loadEight(line.data) & 0x0F0F0F0F0F0F;
    const std::uint64_t pairs = digits * 10 + (digits >> 8);
    return static_cast<std::int32_t>((pairs & 0xFF) * 10000 + (pairs >> 16 & 0xFF) * 100 + (pairs >> 32 & 0xFF));
  }
  const std::string_view field = trimLeft(leftField(line));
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

/// Comparisons of a fixed size need no call. Two of four bytes cover most tags.
bool sameTag(std::string_view a, std::string_view b) {
  constexpr std::size_t kHalf = kIdentificationWidth / 2;
  if (a.size() != b.size()) return false;
  if (a.size() < kHalf || a.size() > kIdentificationWidth) return a.empty() || a == b;
  const std::size_t last = a.size() - kHalf;
  return std::memcmp(a.data(), b.data(), kHalf) == 0 && std::memcmp(&a[last], &b[last], kHalf) == 0;
}

bool isCard(const Line& line) {
  return line.size > 0 && line.kind != LineKind::LibraryInclude &&
         (line.sequenceSize > 0 || line.area.end < line.size) &&
         (line.kind != LineKind::Blank || trimmedSize(line.raw()) > 0);
}

/// The `part` that most tags share, if more than half of `total` do.
std::optional<std::string_view> majority(const std::vector<Numbering::Tag>& tags, std::size_t total,
                                         std::string_view Numbering::Tag::*part) {
  if (2 * tags.size() <= total) return std::nullopt;
  std::string_view candidate;
  std::size_t lead = 0;
  for (const Numbering::Tag& tag : tags) {
    if (lead == 0) candidate = tag.*part;
    lead = sameTag(tag.*part, candidate) ? lead + 1 : lead - 1;
  }
  const auto votes =
      lead == tags.size()
          ? std::ssize(tags)
          : std::ranges::count_if(tags, [&](const Numbering::Tag& tag) { return sameTag(tag.*part, candidate); });
  return 2 * static_cast<std::size_t>(votes) > total ? std::optional(candidate) : std::nullopt;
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
    const std::int32_t value = valueOf(source.lines[index]);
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
  std::vector<Tag> tags;
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const std::string_view field = rightField(source.lines[index]);
    if (field.empty()) continue;
    if (tags.empty()) tags.reserve(source.lines.size() - index);
    tags.push_back({index, field, {}});
  }
  const std::optional<std::string_view> name = majority(tags, counted_, &Tag::field);
  if (name && name->size() <= kIdentificationWidth && std::ranges::any_of(*name, isAlphanumeric)) {
    deckName_ = *name;
  } else {
    inRun_.resize(source.lines.size());
    findRuns(tags);
  }
}

void Numbering::findRuns(std::vector<Tag>& tags) {
  for (Tag& tag : tags) tag.stem = stemOf(tag.field);
  const std::optional<std::string_view> usualStem = majority(tags, counted_, &Tag::stem);
  const auto isNumbered = [](const Tag& tag) {
    return tag.stem.size() < tag.field.size() && tag.field.size() <= kIdentificationWidth;
  };
  const auto isUsual = [&](const Tag& tag) { return usualStem && isNumbered(tag) && sameTag(tag.stem, *usualStem); };
  std::size_t usual = 0;
  std::size_t usualAscending = 0;
  std::string_view lastUsual;
  Tag previous;
  std::size_t runLength = 0;
  for (const Tag& tag : tags) {
    const bool goesOn = runLength > 0 && tag.line == previous.line + 1 && sameTag(tag.stem, previous.stem) &&
                        ascends(previous.field, tag.field);
    runLength = !isNumbered(tag) ? 0 : goesOn ? runLength + 1 : 1;
    previous = tag;
    const std::size_t needed = tag.stem.empty() ? kShortestRunOfNumbers : kShortestRunOfNames;
    if (runLength == needed) std::fill_n(&inRun_[tag.line + 1 - needed], needed, 1);
    if (runLength > needed) inRun_[tag.line] = 1;
    if (!isUsual(tag)) continue;
    ++usual;
    usualAscending += ascends(std::exchange(lastUsual, tag.field), tag.field) ? 1 : 0;
  }
  if (2 * usualAscending <= usual) return;
  for (const Tag& tag : tags) {
    if (isUsual(tag)) inRun_[tag.line] = 1;
  }
}

bool Numbering::coversRight(std::size_t index, std::string_view field) const {
  return inRun_.empty() ? sameTag(field, deckName_) : inRun_[index] != 0;
}

}  // namespace cobfree

#include "reading/numbering.h"

#include <cstring>

#include "text/ascii.h"
#include "text/block.h"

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

/// A value that is not 0, and orders numbers by their length and then by their digits.
constexpr std::uint64_t rankOf(std::string_view digits) {
  std::uint64_t rank = 0;
  for (const char c : digits.substr(digits.size() - std::min(digits.size(), sizeof rank))) rank = rank << 8 | byteOf(c);
  return rank;
}

/// The rank of the usual sequence number, all six bytes at once; 0 if the line has another left margin.
std::uint64_t sixDigits(const Line& line) {
  constexpr std::uint64_t kOnes = 0x0101'0101'0101;
  std::uint64_t bytes = 0;
  if (line.sequenceSize != kSequenceWidth || line.size < sizeof bytes) return 0;
  std::memcpy(&bytes, line.data, sizeof bytes);
  bytes = __builtin_bswap64(littleEndian(bytes)) >> 16;
  const auto highHalvesAre3 = [](std::uint64_t value) { return (value & 0xF0 * kOnes) == 0x30 * kOnes; };
  return highHalvesAre3(bytes) && highHalvesAre3(bytes + 6 * kOnes) ? bytes : 0;
}

/// A comparison of a fixed size needs no call.
bool sameTag(std::string_view a, std::string_view b) {
  const bool whole = a.size() == kIdentificationWidth && b.size() == kIdentificationWidth;
  return whole ? std::memcmp(a.data(), b.data(), kIdentificationWidth) == 0 : a == b;
}

bool hasMargins(const Line& line) {
  return line.size > 0 && line.kind != LineKind::LibraryInclude &&
         (line.sequenceSize > 0 || line.area.end < line.size) &&
         (line.kind != LineKind::Blank || !trimRight(line.raw()).empty());
}

/// The value that `valueOf` gives for most lines, if it does for more than half of `total`.
template <typename ValueOf>
std::optional<std::string_view> majority(const Source& source, std::size_t total, ValueOf valueOf) {
  std::string_view candidate;
  std::size_t lead = 0;
  std::size_t votes = 0;
  for (const Line& line : source.lines) {
    const std::string_view field = rightField(line);
    if (field.empty()) continue;
    if (lead == 0) candidate = valueOf(field);
    lead = sameTag(valueOf(field), candidate) ? lead + 1 : lead - 1;
    ++votes;
  }
  if (lead != votes) {
    votes = static_cast<std::size_t>(std::ranges::count_if(source.lines, [&](const Line& line) {
      return !rightField(line).empty() && valueOf(rightField(line)) == candidate;
    }));
  }
  return 2 * votes > total ? std::optional(candidate) : std::nullopt;
}

}  // namespace

Numbering::Numbering(const Source& source) {
  counted_ =
      static_cast<std::size_t>(std::ranges::count_if(source.lines, [](const Line& line) { return hasMargins(line); }));
  if (counted_ == 0) return;
  judgeLeft(source);
  judgeRight(source);
}

void Numbering::judgeLeft(const Source& source) {
  std::size_t numbers = 0;
  std::size_t ascending = 0;
  std::uint64_t previous = 0;
  for (const Line& line : source.lines) {
    std::uint64_t number = sixDigits(line);
    if (number == 0) {
      const std::string_view field = trimLeft(leftField(line));
      if (!allDigits(field)) continue;
      number = rankOf(field);
    }
    ++numbers;
    ascending += previous < number || number == rankOf("000000") ? 1 : 0;
    previous = number;
  }
  leftNumbered_ = 2 * numbers > counted_ && 2 * ascending > numbers;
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

bool Numbering::coversLeft(const Line& line) const {
  return leftNumbered_ && (sixDigits(line) != 0 || allDigits(trimLeft(leftField(line))));
}

bool Numbering::coversRight(std::size_t index, std::string_view field) const {
  return inRun_.empty() ? sameTag(field, deckName_) : static_cast<bool>(inRun_[index]);
}

}  // namespace cobfree

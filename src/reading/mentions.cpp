#include "reading/mentions.h"

#include "format/outline.h"
#include "format/reference_format.h"
#include "reading/encodings.h"
#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

constexpr std::size_t kStride = 32;
constexpr std::size_t kLookahead = 1 + kSequenceWidth;

template <typename Vector>
std::uint32_t leadsAt(const char* text) {
  std::uint32_t bits = 0;
  for (std::size_t at = 0; at < kStride; at += sizeof(Vector)) {
    Vector first;
    Vector second;
    Vector indicator;
    std::memcpy(&first, text + at, sizeof(Vector));
    std::memcpy(&second, text + at + 1, sizeof(Vector));
    std::memcpy(&indicator, text + at + kLookahead, sizeof(Vector));
    const Vector hyphen = (first == '\n') & ((second == '-') | (indicator == '-'));
    first |= 0x20;
    second |= 0x20;
    bits |= bitsOf(((first == 'p') & (second == 'y')) | ((first == 'l') & (second == 'u')) | hyphen) << at;
  }
  return bits;
}

/// Moves `at` on to the next stride that has leads, and returns them; 0 near the end.
std::uint32_t nextLeads(std::string_view bytes, std::size_t& at) {
  return withWidestVector([&]<typename Vector>() {
    std::uint32_t bits = 0;
    std::size_t here = at;
    while (here + kStride + kLookahead <= bytes.size() && (bits = leadsAt<Vector>(bytes.data() + here)) == 0)
      here += kStride;
    at = here;
    return bits;
  });
}

/// Calls `use` with the offset of each `PY` and `LU`, and of each line end before a hyphen in column 1 or 7.
template <typename Use>
void forEachLead(std::string_view bytes, Use use) {
  std::size_t at = 0;
  const auto useEach = [&](std::uint32_t bits) {
    for (; bits != 0; bits &= bits - 1) use(at + static_cast<std::size_t>(std::countr_zero(bits)));
  };
  for (std::uint32_t bits = 0; (bits = nextLeads(bytes, at)) != 0; at += kStride) useEach(bits);
  std::array<char, 3 * kStride> last{};
  const std::string_view tail = from(bytes, at);
  std::ranges::copy(tail, last.begin());
  const std::size_t start = at;
  for (std::size_t within = 0; within < tail.size(); within += kStride) {
    at = start + within;
    useEach(leadsAt<Block>(&last.at(within)));
  }
}

/// The word that a line with a hyphen in column 1 or 7 would add to the line before.
std::string_view continuingWord(std::string_view line) {
  line = takeLine(line);
  if (!line.starts_with('-') && (line.size() <= kSequenceWidth || contains(line.substr(0, kSequenceWidth), '*')))
    return {};
  line.remove_prefix(line.starts_with('-') ? 1 : kSequenceWidth + 1);
  return leadingWord(from(line, line.find_first_not_of(" \t")));
}

/// Whether `word` may go on with a part of COPY or INCLUDE. Its end may be a tag past the margin.
bool mayContinueKeyword(std::string_view word) {
  for (const std::string_view keyword : {"COPY", "INCLUDE"}) {
    for (std::size_t cut = 1; cut < keyword.size(); ++cut) {
      if (startsIgnoringCase(word, keyword.substr(cut, word.size()))) return true;
    }
  }
  return isHigh(word.front());
}

std::string_view lineBefore(std::string_view bytes, std::size_t at) {
  const std::string_view before = bytes.substr(0, at).substr(at - std::min<std::size_t>(at, kLongestFreeLine));
  return before.substr(before.rfind('\n') + 1);
}

bool opensComment(std::string_view line) {
  return line.size() > kSequenceWidth && line[kSequenceWidth] == '*' &&
         line.substr(0, kSequenceWidth).find_first_not_of(" 0123456789") == kNone;
}

/// `FLAG-COPY`, so far right that no prefix, sequence area or indicator can be what touches the keyword.
bool endsLongerWord(std::string_view before) {
  constexpr std::size_t kWidestLeftMargin = static_cast<std::size_t>(Prefix::NumberAndDate) + kLastStartingColumn;
  return before.size() > kWidestLeftMargin && isWordCharacter(before.back()) && !hasHighBytes(before);
}

/// False if the `size` letters at `at` are no word of the program. Sets `open` if no period or quote ends the name.
bool addNameAfter(std::string_view bytes, std::size_t at, std::size_t size, Mentions& mentions, bool& open) {
  std::string_view rest = bytes.substr(at + size, kLongestFreeLine);
  const std::string_view before = lineBefore(bytes, at);
  if ((!rest.empty() && isAlphanumeric(rest[0])) || rest.starts_with('-') || opensComment(before) ||
      endsLongerWord(before))
    return false;
  rest = takeLine(rest);
  const std::size_t gap = std::min(rest.find_first_not_of(" \t,;"), rest.size());
  rest.remove_prefix(gap);
  const bool quoted = !rest.empty() && isQuote(rest[0]);
  const std::size_t end = quoted ? rest.find(rest[0], 1) : std::min(rest.find_first_of(" \t,;"), rest.size());
  std::string_view name = quoted ? rest.substr(1, end - 1) : rest.substr(0, end);
  // What may stand past the margin and has no period may be a tag, or touch one.
  const std::string_view upToEnd = lineBefore(bytes, at + size + gap + name.size());
  const bool withinCard = upToEnd.size() < kStandardMargin && !contains(upToEnd, '\t') && !hasHighBytes(upToEnd);
  const bool whole = quoted ? end != kNone
                            : !leadingWord(name).empty() && !hasHighBytes(name) &&
                                  (name.ends_with('.') || withinCard || (gap < 4 && name.size() <= 8));
  open = open || !(quoted || name.ends_with('.'));
  if (!quoted && name.ends_with('.')) name.remove_suffix(1);
  if (whole) mentions.keys.push_back(bookKey(name));
  if (whole) mentions.suffixes.push_back(bookSuffix(name));
  mentions.complete = mentions.complete && whole;
  return true;
}

}  // namespace

Mentions mentionsIn(std::string_view bytes) {
  if (looksBinary(bytes)) return {.complete = true, .includes = false};
  if (!isAsciiLines(bytes)) return {.includes = findIgnoringCase(roughAscii(bytes, bytes.size()), "INCLUDE") != kNone};
  Mentions mentions{.complete = true, .includes = false};
  bool open = false;
  forEachLead(bytes, [&](std::size_t at) {
    if (bytes[at] == '\n') {
      const std::string_view word = continuingWord(bytes.substr(at + 1, kStandardMargin));
      if (!word.empty() && (open || mayContinueKeyword(word))) mentions.complete = false;
    } else if (at >= 2 && startsIgnoringCase(bytes.substr(at - 2), "COPY")) {
      addNameAfter(bytes, at - 2, 4, mentions, open);
    } else if (at >= 3 && startsIgnoringCase(bytes.substr(at - 3), "INCLUDE")) {
      mentions.includes = addNameAfter(bytes, at - 3, 7, mentions, open) || mentions.includes;
    }
  });
  for (std::vector<std::string>* list : {&mentions.keys, &mentions.suffixes}) {
    std::ranges::sort(*list);
    list->erase(std::unique(list->begin(), list->end()), list->end());
    list->shrink_to_fit();
  }
  return mentions;
}

}  // namespace cobfree

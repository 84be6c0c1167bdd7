#include "reading/mentions.h"

#include "format/outline.h"
#include "format/reference_format.h"
#include "reading/encodings.h"
#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

/// Calls `use` with the offset of each `PY` and `LU`, and of each line end before a hyphen in column 1 or 7.
template <typename Use>
void forEachLead(std::string_view bytes, Use use) {
  for (std::size_t at = 0; at < bytes.size(); at += kBlockSize) {
    const Block block = loadPadded(bytes, at);
    const Block next = loadPadded(bytes, at + 1);
    const Block first = block | 0x20;
    const Block second = next | 0x20;
    const Block hyphen = (block == '\n') & ((next == '-') | (loadPadded(bytes, at + 1 + kSequenceWidth) == '-'));
    for (std::uint32_t bits = bitsOf(((first == 'p') & (second == 'y')) | ((first == 'l') & (second == 'u')) | hyphen);
         bits != 0; bits &= bits - 1) {
      use(at + static_cast<std::size_t>(std::countr_zero(bits)));
    }
  }
}

bool continuesWord(std::string_view line) {
  line = takeLine(line);
  if (!line.starts_with('-') && (line.size() <= kSequenceWidth || contains(line.substr(0, kSequenceWidth), '*')))
    return false;
  return !leadingWord(trimLeft(line.substr(line.starts_with('-') ? 1 : kSequenceWidth + 1))).empty();
}

bool standsInComment(std::string_view bytes, std::size_t at) {
  const std::string_view before = bytes.substr(0, at).substr(at - std::min<std::size_t>(at, kLongestFreeLine));
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return line.size() > kSequenceWidth && line[kSequenceWidth] == '*' &&
         line.substr(0, kSequenceWidth).find_first_not_of(" 0123456789") == kNone;
}

/// False if the `size` letters at `at` are no word of the program.
bool addNameAfter(std::string_view bytes, std::size_t at, std::size_t size, Mentions& mentions) {
  std::string_view rest = bytes.substr(at + size, kLongestFreeLine);
  if ((!rest.empty() && isAlphanumeric(rest[0])) || rest.starts_with('-') || standsInComment(bytes, at)) return false;
  rest = takeLine(rest);
  const std::size_t gap = std::min(rest.find_first_not_of(" \t"), rest.size());
  rest.remove_prefix(gap);
  const bool quoted = !rest.empty() && isQuote(rest[0]);
  const std::size_t end = quoted ? rest.find(rest[0], 1) : std::min(rest.find_first_of(" \t,;"), rest.size());
  std::string_view name = quoted ? rest.substr(1, end - 1) : rest.substr(0, end);
  // What stands far off, or is long and has no period, may be a tag or touch one.
  const bool whole = quoted ? end != kNone
                            : !leadingWord(name).empty() && !hasHighBytes(name) &&
                                  (name.ends_with('.') || (gap < 4 && name.size() <= 8));
  if (!quoted && name.ends_with('.')) name.remove_suffix(1);
  if (whole) mentions.keys.push_back(bookKey(name));
  mentions.complete = mentions.complete && whole;
  return true;
}

}  // namespace

Mentions mentionsIn(std::string_view bytes) {
  if (looksBinary(bytes)) return {{}, true, false};
  if (!isAsciiLines(bytes))
    return {.keys = {}, .includes = findIgnoringCase(roughAscii(bytes, bytes.size()), "INCLUDE") != kNone};
  Mentions mentions{{}, true, false};
  forEachLead(bytes, [&](std::size_t at) {
    if (bytes[at] == '\n') {
      mentions.complete = mentions.complete && !continuesWord(bytes.substr(at + 1, kStandardMargin));
    } else if (at >= 2 && startsIgnoringCase(bytes.substr(at - 2), "COPY")) {
      addNameAfter(bytes, at - 2, 4, mentions);
    } else if (at >= 3 && startsIgnoringCase(bytes.substr(at - 3), "INCLUDE")) {
      mentions.includes = addNameAfter(bytes, at - 3, 7, mentions) || mentions.includes;
    }
  });
  std::ranges::sort(mentions.keys);
  mentions.keys.erase(std::unique(mentions.keys.begin(), mentions.keys.end()), mentions.keys.end());
  return mentions;
}

}  // namespace cobfree

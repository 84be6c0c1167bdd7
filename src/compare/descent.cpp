
#include "cobol/lines/directive.h"
#include "compare/alignment.h"
#include "compare/likeness.h"

namespace cobfree {
namespace {

/// Appends the characters that no conversion adds, drops or moves within a line.
void appendLasting(std::string& text, std::string_view line) {
  std::ranges::copy_if(line, std::back_inserter(text),
                       [](char c) { return byteOf(c) > ' ' && !isHigh(c) && !contains("\"'&*>-/|,", c); });
}

bool isSubsequence(std::string_view part, std::string_view whole) {
  for (const char c : whole) {
    if (part.starts_with(c)) part.remove_prefix(1);
  }
  return part.empty();
}

/// Under any reading, a result has nothing that its original lacks, and keeps what stands in the middle of a card.
bool hasCharactersOf(const Source& result, std::string_view original) {
  constexpr std::size_t kWidestLeftMargin = 19;
  constexpr std::size_t kLeastRightMargin = 66;
  std::string all;
  std::string middle;
  const std::string text = asUtf8(original);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = takeLine(rest);
    appendLasting(all, line);
    // In these, a byte does not tell its column, or the line is one that results drop.
    if (isPrintableAscii(line) && findIgnoringCase(line, "SOURCE") == kNone)
      appendLasting(middle, from(line.substr(0, kLeastRightMargin), kWidestLeftMargin));
  }
  std::string kept;
  for (const Line& line : result.lines) {
    if (line.kind != LineKind::SourceDirective) appendLasting(kept, line.codeText());
    if (line.code.empty() || line.comment.begin >= line.code.end) appendLasting(kept, line.commentText());
  }
  return isSubsequence(kept, all) && isSubsequence(middle, kept);
}

}  // namespace

std::size_t distanceBetween(std::string_view one, std::string_view other, const Member& member) {
  VersionText first(one, member);
  VersionText second(other, member);
  holdAlike(first, second);
  if (first.source() == nullptr || second.source() == nullptr) return kNone;
  // Releases differ in what they take for numbering.
  Settings settings = *member.settings;
  settings.idStyle = IdStyle::Drop;
  return editedRows(align(Version(*first.source(), settings), Version(*second.source(), settings)));
}

bool looksConverted(std::string_view bytes, const Member& member) {
  const VersionText text(bytes, member);
  return text.detected().source && isFreeForm(*text.detected().source);
}

bool isResultOf(std::string_view result, std::string_view original, const Member& member) {
  if (distanceBetween(result, original, member) == 0) return true;
  const VersionText text(result, member);
  const std::optional<Source>& source = text.detected().source;
  return source && source->complete && isFreeForm(*source) && hasCharactersOf(*source, original);
}

unsigned resemblanceTo(std::string_view original, std::string_view text) {
  const auto wordsOf = [](std::string_view bytes) {
    const std::string all = upperCase(asUtf8(bytes));
    std::set<std::string> words;
    for (std::string_view rest = all; !rest.empty();) {
      const std::string_view word = leadingWord(rest);
      if (!word.empty() && !allDigits(word)) words.emplace(word);
      rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
    }
    return words;
  };
  const std::set<std::string> before = wordsOf(original);
  const std::set<std::string> now = wordsOf(text);
  const auto kept = static_cast<std::size_t>(
      std::ranges::count_if(before, [&](const std::string& word) { return now.contains(word); }));
  return before.empty() ? 0 : static_cast<unsigned>(100 * kept / before.size());
}

}  // namespace cobfree

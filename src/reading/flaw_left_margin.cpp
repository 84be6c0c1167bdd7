#include "format/words.h"
#include "reading/flaws.h"

namespace cobfree {
namespace {

/// Whether the line opens a statement or an entry in its sequence area, and what is left makes no sense without it.
bool runsIntoProgramText(const Source& source, std::size_t index, std::string_view tag) {
  const Line& line = source.lines[index];
  const std::string_view word = leadingWord(tag);
  if (line.code.empty() || word.size() > kSequenceWidth) return false;
  if (isLevelNumber(word)) {
    if (isLevelNumber(leadingWord(line.codeText())) || isVerb(leadingWord(line.codeText()))) return false;
    const Line* before = source.codeBefore(index);
    if (before != nullptr && !source.logicalText(*before).ends_with('.')) return false;
    WordStream words(source, index);
    return isDataClause(words.next().value_or(TextWord{}).text) || isDataClause(words.next().value_or(TextWord{}).text);
  }
  if (!startsCobolLine(word)) return false;
  const std::string_view whole = trimLeft(line.slice({0, line.code.end}));
  const std::string_view first = leadingWord(line.codeText());
  const bool oneBlankApart = line.indent() == 0 && line.data[kSequenceWidth - 1] != ' ';
  return startsHeader(whole) ||
         (oneBlankApart && !isLevelNumber(first) && !startsCobolLine(first) &&
          (tag.size() > word.size() || !isHeaderWord(word)) && line.codeText().substr(first.size()) != ".");
}

/// A floating indicator, a short sentence or a paragraph name that lies wholly in columns 1-6.
bool isWholeLineOfCode(const Line& line, std::string_view tag) {
  if (tag.starts_with("*>") || (tag.starts_with(">>") && tag.size() > 2 && isLetter(tag[2]))) return true;
  const std::string_view word = leadingWord(tag);
  if (!line.code.empty()) {
    const bool afterLevel = isLevelNumber(word) && line.codeText().substr(leadingWord(line.codeText()).size()) == "." &&
                            word.size() == 2 && word[0] == '0';
    return line.indent() < kAreaAWidth &&
           (afterLevel ||
            (isVerb(word) && !isLevelNumber(leadingWord(line.codeText())) && !line.codeText().starts_with('*')));
  }
  return tag == "." || isVerb(word) ||
         (tag.ends_with('.') &&
          (isLevelNumber(word) ? word.size() + 1 < tag.size() : word.size() + 1 == tag.size() && !allDigits(word)));
}

/// `      DISPLAY` is no debugging line, and `   END-IF` no continuation.
bool indicatorCutsWord(const Line& line, Names& names) {
  if (!(line.debugging || line.kind == LineKind::Continuation) || line.floatingDebugging || line.indent() > 0 ||
      line.code.empty() || line.area.begin != line.sequenceSize + 1U) {
    return false;
  }
  const std::string_view half = leadingWord(line.codeText());
  const std::size_t before = trailingWord(line.slice({0, line.area.begin})).size();
  const std::string_view whole = line.slice({line.area.begin - before, line.area.begin + half.size()});
  return !half.empty() && (isReserved(whole) || (names.uses(whole) > 0 && names.uses(half) <= 1));
}

}  // namespace

void findCodeInSequenceArea(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  for (const Outside::Text& left : exhibit.outside.left) {
    const Line& line = source.lines[left.line];
    if (line.format.isFree()) continue;
    const std::string_view tag = trimLeft(left.text);
    const auto place = [&] { return source.locate(left.line, left.text.size() - tag.size()); };
    if (runsIntoProgramText(source, left.line, tag)) {
      flaws.add(diagnose(Code::AmbiguousFormat, place(), "this line has program text before column 8"));
    } else if (left.isId && isWholeLineOfCode(line, tag)) {
      flaws.add(
          diagnose(Code::SuspectText, place(),
                   fmt::format("{} looks like program text, but stands in the sequence area", cited(source, tag))));
    }
  }
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const Line& line = source.lines[index];
    if (indicatorCutsWord(line, exhibit.names)) {
      flaws.add(
          diagnose(Code::AmbiguousFormat, source.locate(index, line.sequenceSize), "the indicator area cuts a word"));
    }
  }
}

}  // namespace cobfree

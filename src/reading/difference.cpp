#include "reading/difference.h"

#include <algorithm>
#include <functional>

#include "lexer/lexer.h"

namespace cobfree {
namespace {

std::string_view compiledText(const Source& source, std::size_t index) {
  const bool compiled = index < source.lines.size() &&
                        (source.lines[index].kind == LineKind::Code || source.lines[index].kind == LineKind::Directive);
  return compiled ? source.logicalText(source.lines[index]) : "";
}

/// Whether each line of the logical line that line `index` starts has the same text in both.
bool hasSameParts(const Source& one, const Source& other, std::size_t index) {
  const std::size_t count = one.lastLineOf(index) + 1 - index;
  return other.lastLineOf(index) == one.lastLineOf(index) &&
         std::ranges::equal(std::span(one.lines).subspan(index, count), std::span(other.lines).subspan(index, count),
                            {}, &Line::codeText, &Line::codeText);
}

std::vector<Token> wordsIn(const Source& source, std::string_view text) {
  std::vector<Token> tokens = tokensIn(text, source.text.encoding->charset);
  std::erase_if(tokens, std::mem_fn(&Token::isSeparator));
  return tokens;
}

}  // namespace

std::optional<ReadingDifference> differenceOf(const Source& one, const Source& other) {
  std::optional<ReadingDifference> difference;
  for (std::size_t index = 0; index < std::min(one.lines.size(), other.lines.size()); ++index) {
    const std::string_view text = compiledText(one, index);
    const std::string_view otherText = compiledText(other, index);
    const bool alike = text.empty() || one.lines[index].debugging == other.lines[index].debugging;
    if (text == otherText && alike) continue;
    const std::vector<Token> these = wordsIn(one, text);
    const std::vector<Token> those = wordsIn(other, otherText);
    const auto [word, otherWord] = std::ranges::mismatch(
        these, those, [&](const Token& a, const Token& b) { return alike && a.textIn(text) == b.textIn(otherText); });
    if (word == these.end() && otherWord == those.end()) continue;
    if (!difference)
      difference = {word != these.end() ? one.locateLogical(index, word->offset())
                                        : other.locateLogical(index, otherWord->offset())};
    difference->onlyAddsPeriods = difference->onlyAddsPeriods && word == these.end() && otherWord->is(Symbol::Period) &&
                                  otherWord + 1 == those.end();
    difference->onlyInDebuggingLines = difference->onlyInDebuggingLines && other.lines[index].debugging;
    difference->onlyInFilledLiterals =
        difference->onlyInFilledLiterals && alike && one.lines[index].joined != 0 && hasSameParts(one, other, index);
    if (!difference->onlyAddsPeriods && !difference->onlyInDebuggingLines && !difference->onlyInFilledLiterals) break;
    difference->addedPeriods.push_back(index);
  }
  return difference;
}

}  // namespace cobfree

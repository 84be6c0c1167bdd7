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
    if (!difference->onlyAddsPeriods && !difference->onlyInDebuggingLines) break;
    ++difference->addedPeriods;
  }
  return difference;
}

}  // namespace cobfree

#include "rewrite/area_a.h"

#include "format/vocabulary.h"
#include "format/words.h"

namespace cobfree {
namespace {

/// The last two words of `line`, which may be null.
std::pair<std::string_view, std::string_view> lastWordsOf(const Source& source, const Line* line) {
  std::pair<std::string_view, std::string_view> last;
  WordReader words(line == nullptr ? "" : source.logicalText(*line));
  while (const std::optional<TextWord> word = words.next()) last = {last.second, word->text};
  return last;
}

}  // namespace

bool belongsInAreaA(const Source& source, std::size_t index) {
  if (source.lines[index].embedded || source.outline.manipulationAround(index) != nullptr) return false;
  WordStream words(source, index);
  const TextWord first = words.next().value_or(TextWord{});
  const TextWord second = words.next().value_or(TextWord{});
  if (first.kind != TextWord::Kind::Word || first.text.empty()) return false;
  if (second.is("DIVISION") || isUnitHeader(first.text)) return true;

  const Line* before = source.codeBefore(index);
  const auto [beforeLast, last] = lastWordsOf(source, before);
  // Compilers forgive a missing period before a header, which then shows only by standing out to the left.
  const std::size_t indent = source.lines[index].indent();
  const bool standsOut =
      before != nullptr && indent < kAreaAWidth && before->indent() >= indent + kAreaAWidth && !isVerb(first.text);
  if (!last.empty() && last != "." && !standsOut) return false;
  if (second.is("SECTION") || isHeaderWord(first.text) || isOneOf(first.text, {"01", "1", "77"})) return true;
  if (first.is("END"))
    return isOneOf(second.text,
                   {"PROGRAM", "FUNCTION", "CLASS", "METHOD", "INTERFACE", "FACTORY", "OBJECT", "DECLARATIVES"});
  // What follows these headers is a name, but no paragraph's.
  if (isUnitHeader(beforeLast) || isOneOf(beforeLast, {"SOURCE-COMPUTER", "OBJECT-COMPUTER"})) return false;
  return second.is(".") && !isOneOf(first.text, {"EXIT", "GOBACK", "CONTINUE", "COMMIT", "ROLLBACK", "END-EXEC"});
}

bool mayStandInAreaA(const Line& line) { return isLevelNumber(leadingWord(line.codeText())); }

}  // namespace cobfree

#include "rewrite/area_a.h"

#include "format/vocabulary.h"
#include "format/words.h"

namespace cobfree {
namespace {

/// The last two words of program text before line `index`; empty at the start of the member.
std::pair<std::string_view, std::string_view> lastWordsBefore(const Source& source, std::size_t index) {
  while (index > 0 && source.lines[index - 1].kind != LineKind::Code) --index;
  std::pair<std::string_view, std::string_view> last;
  if (index == 0) return last;
  WordReader words(source.logicalText(source.lines[index - 1]));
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

  const auto [beforeLast, last] = lastWordsBefore(source, index);
  if (!last.empty() && last != ".") return false;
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

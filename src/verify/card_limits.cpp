#include "verify/card_limits.h"

#include <fmt/format.h>

#include "text/characters.h"

namespace cobfree {

std::size_t findMisfitCard(const Source& source, const Settings& settings) {
  const std::size_t limit = settings.compiler.cardLength;
  if (limit == 0) return kNone;
  const Charset charset = source.text.encoding->charset;
  const Columns columns = storageOfResult(source.text, settings.resultColumns()).columns;
  const std::size_t firstTab = source.text.tabs.empty() ? kNone : source.text.tabs[0].line;
  for (std::size_t index = 0; index < std::min(firstTab, source.lines.size()); ++index) {
    if (columnsOf(source.lines[index].raw(), charset, columns == Columns::Auto ? Columns::Characters : columns) > limit)
      return index;
  }
  return firstTab;
}

std::vector<Diagnostic> overlongLiterals(const Terms& terms) {
  const Source& source = terms.source();
  const std::size_t limit = terms.settings().compiler.maxLiteralBytes;
  std::vector<Diagnostic> errors;
  if (limit == 0) return errors;
  for (Terms::Reader reader(terms, {0, source.lines.size()}); const std::optional<Term> term = reader.next();) {
    // The strings of an EXEC block are the precompiler's.
    if (!term->token.is(Symbol::Literal) || term->token.zone() == Zone::Embedded) continue;
    const std::string& value = term->literal.value;
    const std::size_t size = Literal(term->text()).isHexadecimal()
                                 ? value.size() / 2
                                 : columnsOf(value, source.text.encoding->charset, terms.settings().resultColumns());
    if (size > limit)
      errors.push_back(
          diagnose(Code::CannotExpress, source.locate(term->token),
                   fmt::format("this literal has {} bytes, and the compiler takes {}; part it among several items",
                               size, limit)));
  }
  return errors;
}

}  // namespace cobfree

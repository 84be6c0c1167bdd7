#include "rewrite/cards.h"
#include "rewrite/rewrite.h"

namespace cobfree {

std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics) {
  const bool alreadyFixed =
      settings.format.rightMargin == kStandardMargin && std::ranges::all_of(source.lines, [](const Line& line) {
        return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective;
      });
  if (alreadyFixed) return std::nullopt;

  for (const Statement& statement : source.outline.statements) {
    if (statement.kind == Statement::Kind::Copy && source.lines[statement.firstLine].format.isFree() &&
        neighbours.ask(Neighbours::Question::BookNeedsFreeCaller, statement.name)) {
      diagnostics.add(diagnose(Code::CopybookStaysFree, source.locateLogical(statement.firstLine, statement.offset),
                               printable(statement.name)));
    }
  }
  Output output(source, settings);
  CardWriter cards(source, settings, output, diagnostics, {.wayBack = true});
  for (std::size_t index = 0; index < source.lines.size();) {
    index = cards.addGroup(index);
    output.close(index);
  }
  if (diagnostics.failed()) return std::nullopt;
  return std::move(output).finish();
}

}  // namespace cobfree

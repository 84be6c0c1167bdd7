#include "format/margins.h"
#include "rewrite/cards.h"
#include "rewrite/rewrite.h"
#include "rewrite/target_form.h"

namespace cobfree {
namespace {

/// Dual form is fixed form too, but its marks and its `>>D` have better places on a card.
bool isLeftByDualForm(const Line& line) {
  return (line.debugging && line.sequenceSize == 0) || trimLeft(line.pastMargin()).starts_with("*>");
}

bool hasMark(const Line& line) {
  return line.floatingComment && line.comment.end < trimRight(line.raw()).size() && line.raw().ends_with(']');
}

}  // namespace

std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics) {
  const bool alreadyFixed =
      isReadAsAnyCompilerWould(source) && std::ranges::all_of(source.lines, [](const Line& line) {
        return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective && !isLeftByDualForm(line);
      });
  // Where the margins are in use, a mark holds an ID that found no room in them.
  if (alreadyFixed && !(std::ranges::any_of(source.lines, hasMark) && hasFloatingMargins(source))) return std::nullopt;

  checkSilentBooks(source, {Form::Fixed}, neighbours, diagnostics);
  Output output(source, settings);
  CardWriter cards(source, settings, neighbours, output, diagnostics, {.wayBack = true});
  for (std::size_t index = 0; index < source.lines.size();) {
    index = cards.addGroup(index);
    output.close(index);
  }
  if (diagnostics.failed()) return std::nullopt;
  return std::move(output).finish();
}

}  // namespace cobfree

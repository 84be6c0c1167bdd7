#include "rewrite/cards.h"
#include "rewrite/rewrite.h"
#include "rewrite/target_form.h"

namespace cobfree {

std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics) {
  const bool alreadyFixed =
      settings.format.rightMargin == kStandardMargin && std::ranges::all_of(source.lines, [](const Line& line) {
        return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective;
      });
  if (alreadyFixed) return std::nullopt;

  checkSilentBooks(source, {Form::Fixed}, neighbours, diagnostics);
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

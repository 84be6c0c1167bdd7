#include "rewrite/target_form.h"

#include "format/directive.h"
#include "text/ascii.h"

namespace cobfree {

bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands) {
  const bool declared = source.declaresFormat();
  if (!declared && source.initialForm != Form::Free) return false;
  bool started = !declared;
  auto island = islands.begin();
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    started = started || line.kind == LineKind::SourceDirective;
    if (!started || line.kind == LineKind::Blank || line.kind == LineKind::SourceDirective) continue;
    while (island != islands.end() && island->last < index) ++island;
    if (!line.format.isFree()) {
      // An island's last line may have left a comment or an ID on a card of its own.
      if (line.kind == LineKind::Comment && island != islands.begin()) continue;
      if (island == islands.end() || island->first > index) return false;
    } else if (line.format.startingColumn != settings.startingColumn &&
               !(declared && line.format.startingColumn == 1)) {
      return false;
    }
  }
  // A member that starts in an island still needs the directive that tells its callers' compiler the form.
  const auto first = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind);
  return !declared || settings.directive == DirectiveStyle::None ||
         parseSourceDirective(first->codeText()).value_or(SourceDirective{}).format.isFree();
}

bool readsAlikeInBothForms(const Source& source, const Settings& settings) {
  return std::ranges::all_of(source.lines,
                             [&](const Line& line) {
                               return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective &&
                                      line.size <= settings.maxLine &&
                                      trim(line.raw().substr(0, kSequenceWidth + 1)).empty() &&
                                      trim(line.pastMargin()).empty() && !line.debugging &&
                                      line.commentKind == CommentKind::Plain && line.joined == 0 &&
                                      !trimLeft(line.raw()).starts_with('$');
                             }) &&
         source.text.plain && !source.text.transcoded() && source.text.storage.records == Records::Lines;
}

}  // namespace cobfree

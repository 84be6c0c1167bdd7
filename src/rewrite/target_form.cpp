#include "rewrite/target_form.h"

#include "format/directive.h"
#include "syntax/separators.h"
#include "text/ascii.h"

namespace cobfree {

namespace {

bool isNumbered(const Source& source, std::size_t first, std::size_t end) {
  for (std::size_t index = first; index < end; ++index) {
    if (allDigits(source.lines[index].sequenceArea()) && source.idsOf(index, index).empty()) return true;
  }
  return false;
}

}  // namespace

bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands) {
  const bool declared = source.declaresFormat();
  if (!declared && source.reading.form != Form::Free) return false;
  const auto isLacking = [&](const Island& one) { return one.forCopybook && source.lines[one.first].format.isFree(); };
  if (std::ranges::any_of(islands, isLacking)) return false;
  bool started = !declared;
  auto island = islands.begin();
  std::size_t islandUpTo = 0;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    started = started || line.kind == LineKind::SourceDirective;
    if (!started || line.kind == LineKind::Blank || line.kind == LineKind::SourceDirective || index < islandUpTo)
      continue;
    if (!line.format.isFree()) {
      // Laying a long line out as cards makes several logical lines of it, of which one alone needs the island. So a
      // stretch of fixed form counts as a whole, unless its numbering shows that no conversion wrote it.
      islandUpTo = index;
      while (islandUpTo < source.lines.size() && !source.lines[islandUpTo].format.isFree()) ++islandUpTo;
      while (island != islands.end() && island->last < index) ++island;
      if (island == islands.end() || island->first >= islandUpTo || isNumbered(source, index, islandUpTo)) return false;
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
  return std::ranges::all_of(
             source.lines,
             [&](const Line& line) {
               return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective &&
                      line.size <= settings.maxLine && trim(line.raw().substr(0, kSequenceWidth + 1)).empty() &&
                      trim(line.pastMargin()).empty() && !line.debugging && line.commentKind == CommentKind::Plain &&
                      line.joined == 0 && !(line.codeText().ends_with(',') && line.code.end < line.size) &&
                      !(line.hasComment && endsInDebugging(line.codeText())) && !trimLeft(line.raw()).starts_with('$');
             }) &&
         isReadAsAnyCompilerWould(source) && source.text.plain && !source.text.transcoded() &&
         source.text.storage.framing.records == Records::Lines;
}

bool isReadAsAnyCompilerWould(const Source& source) {
  const Reading& reading = source.reading;
  const auto isVendors = [](const Line& line) {
    return line.hasComment && line.comment.begin > 0 &&
           (line.data[line.comment.begin - 1] == '|' || line.area.begin == 1);
  };
  return reading.rightMargin == kStandardMargin && reading.prefix == Prefix::None &&
         (source.text.tabs.empty() || reading.storage.tabWidth == kUsualTabWidth) &&
         (reading.vendorComments == VendorComments() || std::ranges::none_of(source.lines, isVendors));
}

void checkSilentBooks(const Source& source, ReferenceFormat target, Neighbours& neighbours, Diagnostics& diagnostics) {
  for (const Statement& statement : source.outline().statements) {
    const ReferenceFormat format = source.lines[statement.firstLine].format;
    const bool changes =
        format != target && (format.isFree() || target.form == Form::Fixed) && format.form != Form::Trimmed;
    if (statement.copiesBook() &&
        (changes || (target.form == Form::Fixed && source.reading.rightMargin != kStandardMargin)) &&
        neighbours.ask(Neighbours::Question::BookNeedsFreeCaller, statement.name)) {
      diagnostics.add(diagnose(Code::CopybookStaysFree, source.locateLogical(statement.firstLine, statement.offset),
                               printable(statement.name)));
    }
  }
}

}  // namespace cobfree

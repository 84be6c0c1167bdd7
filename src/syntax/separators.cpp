#include "syntax/separators.h"

#include "text/ascii.h"

namespace cobfree {

bool endsInCommaBeforeSign(const Source& source, std::size_t index) {
  // So many debugging lines in a row are not looked through.
  constexpr std::size_t kMostDebuggingLines = 50;
  if (!source.logicalText(source.lines[index]).ends_with(',') || source.lines[index].embedded) return false;
  std::size_t seen = 0;
  for (const Line& next : std::span(source.lines).subspan(index + 1)) {
    if (next.kind == LineKind::Directive) return true;
    if (next.kind != LineKind::Code) continue;
    const std::string_view text = source.logicalText(next);
    const std::size_t first = text.find_first_not_of(",; ");
    if (first == kNone || isToldByComma(text.substr(first)) || ++seen == kMostDebuggingLines) return true;
    if (!next.debugging) return false;
  }
  return true;
}

bool endsInTellingComma(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  return source.logicalText(line).ends_with(',') && !line.embedded &&
         (endsInCommaBeforeSign(source, index) || source.tokensOfLine(index).back().inParentheses());
}

bool endsInDebugging(std::string_view text) {
  const std::size_t last = text.find_last_not_of(",; ");
  return last != kNone && upper(text[last]) == 'G' &&
         equalsIgnoringCase(trailingWord(text.substr(0, last + 1)), "DEBUGGING");
}

bool partsDebuggingModeByComment(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  return line.format.isFree() && line.hasProgramText() && line.code.end < line.size &&
         endsInDebugging(line.codeText()) && contains(line.slice({line.code.end, line.size}), "*>") &&
         source.outline().debuggingModeBefore(index) != kNone &&
         source.lastLineOf(source.outline().debuggingModeBefore(index)) == index;
}

bool endsCopy(const Source& source, std::size_t index) {
  const auto& statements = source.outline().statements;
  return std::any_of(std::ranges::lower_bound(statements, index, {}, &Statement::lastLine),
                     std::ranges::upper_bound(statements, source.lastLineOf(index), {}, &Statement::lastLine),
                     [](const Statement& statement) { return statement.kind == Statement::Kind::Copy; });
}

bool followsCopy(const Source& source, std::size_t index) {
  const auto& statements = source.outline().statements;
  const auto after = std::ranges::lower_bound(statements, index, {}, &Statement::lastLine);
  if (after == statements.begin() || std::prev(after)->kind != Statement::Kind::Copy) return false;
  while (index > std::prev(after)->lastLine + 1) {
    if (const Line& line = source.lines[--index]; line.hasProgramText() && !line.debugging) return false;
  }
  return true;
}

}  // namespace cobfree

#include "format/separators.h"

#include "format/words.h"
#include "text/ascii.h"

namespace cobfree {

bool isInsideParentheses(const Source& source, std::size_t index, std::size_t offset) {
  constexpr std::size_t kLongestSentence = 100;
  int depth = 0;
  for (std::size_t at = index + 1; at > 0 && index + 1 - at < kLongestSentence;) {
    const Line& line = source.lines[--at];
    if (line.kind != LineKind::Code) continue;
    const std::string_view text = source.logicalText(line).substr(0, at == index ? offset : kNone);
    if (at < index && text.ends_with('.') && !line.debugging) break;
    depth += parenthesisBalance(text);
    if (depth > 0) return true;
  }
  return false;
}

bool hasCommaBefore(const Source& source, std::size_t index, std::size_t offset, bool dropsFinal, bool withDebugging) {
  std::string_view text = source.logicalText(source.lines[index]).substr(0, offset);
  for (;;) {
    const std::size_t word = text.find_last_not_of(",; ");
    if (contains(text.substr(word + 1), ',')) return true;
    if (word != kNone) return false;
    do {
      if (index == 0) return false;
    } while (source.lines[--index].kind != LineKind::Code || (source.lines[index].debugging && !withDebugging));
    text = source.logicalText(source.lines[index]);
    if (dropsFinal && text.ends_with(',') && !keepsFinalComma(source.lines[source.lastLineOf(index)]))
      text.remove_suffix(1);
  }
}

bool endsInTellingComma(const Source& source, std::size_t index) {
  // So many debugging lines in a row are not looked through.
  constexpr std::size_t kMostDebuggingLines = 50;
  if (!source.logicalText(source.lines[index]).ends_with(',') || source.lines[index].embedded) return false;
  if (isInsideParentheses(source, index, source.logicalText(source.lines[index]).size())) return true;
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

bool endsInDebugging(std::string_view text) {
  const std::size_t last = text.find_last_not_of(",; ");
  return last != kNone && upper(text[last]) == 'G' &&
         equalsIgnoringCase(trailingWord(text.substr(0, last + 1)), "DEBUGGING");
}

bool partsDebuggingModeByComment(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  return line.format.isFree() && line.hasProgramText() && line.code.end < line.size &&
         endsInDebugging(line.codeText()) && contains(line.slice({line.code.end, line.size}), "*>") &&
         WordStream(source, index + 1).accept("MODE");
}

bool endsCopy(const Source& source, std::size_t index) {
  const auto& statements = source.outline.statements;
  return std::any_of(std::ranges::lower_bound(statements, index, {}, &Statement::lastLine),
                     std::ranges::upper_bound(statements, source.lastLineOf(index), {}, &Statement::lastLine),
                     [](const Statement& statement) { return statement.kind == Statement::Kind::Copy; });
}

bool followsCopy(const Source& source, std::size_t index) {
  const auto& statements = source.outline.statements;
  const auto after = std::ranges::lower_bound(statements, index, {}, &Statement::lastLine);
  if (after == statements.begin() || std::prev(after)->kind != Statement::Kind::Copy) return false;
  while (index > std::prev(after)->lastLine + 1) {
    if (const Line& line = source.lines[--index]; line.hasProgramText() && !line.debugging) return false;
  }
  return true;
}

}  // namespace cobfree

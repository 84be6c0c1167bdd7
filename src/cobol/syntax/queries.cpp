#include "cobol/syntax/queries.h"

namespace cobfree {

Area areaOf(const Source& source, const Node& node) {
  const Token& first = source.tokens()[node.tokens.begin];
  switch (node.kind) {
    case NodeKind::Unit:
    case NodeKind::Division:
    case NodeKind::Section:
    case NodeKind::Paragraph:
      return node.certain ? Area::A : Area::Either;
    case NodeKind::Entry:
      if (node.level == 0) return vocabulary().levelIndicators[indexOf(first.symbol())] ? Area::A : Area::B;
      return node.level == 1 || node.level == 77 ? Area::A : Area::Either;
    case NodeKind::Terminator:
      return first.is("END"_word) ? Area::A : Area::B;
    case NodeKind::Insertion:
      // Replaced words may become a header.
      return first.is("COPY"_word) || first.is("EXEC"_word) ? Area::B : Area::Either;
    default:
      return Area::B;
  }
}

std::span<const Node> nodesOfLines(const Source& source, Span lines) {
  return source.structure(source.lines[lines.begin].debugging ? DebuggingLines::All : DebuggingLines::AsCompiled)
      .nodesFrom(source.tokenRangeOf(lines));
}

std::vector<Area> areasOf(const Source& source) {
  std::vector<Area> areas(source.lines.size());
  const std::span<const Token> tokens = source.tokens();
  for (const DebuggingLines debugging : {DebuggingLines::AsCompiled, DebuggingLines::All}) {
    if (debugging == DebuggingLines::All &&
        std::ranges::none_of(source.lines, [](const Line& line) { return line.debugging; }))
      break;
    for (const Node& node : source.structure(debugging).nodes) {
      const Token& first = tokens[node.tokens.begin];
      if (first.opensLine() && source.lines[first.line()].debugging == (debugging == DebuggingLines::All))
        areas[first.line()] = areaOf(source, node);
    }
  }
  return areas;
}

bool opensWithStatement(const Source& source, std::size_t index) {
  return std::ranges::any_of(nodesOfLines(source, {index, index + 1}), [&](const Node& node) {
    const Token& first = source.tokens()[node.tokens.begin];
    const bool procedural =
        node.kind == NodeKind::Statement || node.kind == NodeKind::Branch || node.kind == NodeKind::Terminator;
    return first.opensLine() && procedural && !first.is("EXEC"_word) && areaOf(source, node) == Area::B &&
           (node.certain || vocabulary().reserved[indexOf(first.symbol())]);
  });
}

bool endsWithIdlePeriod(const Source& source, std::size_t index) {
  const std::size_t end = source.tokenRangeOf({index, index + 1}).end;
  const std::span<const Node> before = source.structure().nodesFrom({0, end});
  const auto sentence =
      std::find_if(before.rbegin(), before.rend(), [](const Node& node) { return node.kind <= NodeKind::Sentence; });
  // A book may be copied into the middle of a scope.
  if (source.outline().units.empty() || sentence == before.rend() || sentence->kind != NodeKind::Sentence ||
      !sentence->certain)
    return false;
  // Without the period, a paragraph's name would be one more operand.
  if (end < source.tokens().size() && !isVerb(source.textOf(source.tokens()[end]))) return false;
  return std::none_of(before.rbegin(), sentence, [&](const Node& node) {
    const bool governs = node.kind == NodeKind::Branch || &node != &before.back();
    return (governs && node.ending == Ending::Period) || node.kind == NodeKind::Insertion ||
           equalsIgnoringCase(source.textOf(source.tokens()[node.tokens.begin]), "NEXT");
  });
}

bool followsOpenSentence(const Source& source, const Statement& statement) {
  const Line* before =
      statement.copiesBook() && statement.offset == 0 ? source.codeBefore(statement.firstLine) : nullptr;
  return before != nullptr && !before->format.isFree() && !before->debugging && !before->embedded &&
         !source.logicalText(*before).ends_with('.');
}

bool precedesHeader(const Source& source, const Statement& statement) {
  const auto rest = std::span(source.lines).subspan(statement.lastLine + 1);
  const auto next = std::ranges::find(rest, LineKind::Code, &Line::kind);
  if (!statement.copiesBook() || next == rest.end() || next->format.isFree() || next->indent() >= kAreaAWidth)
    return false;
  const std::string_view name = leadingWord(next->codeText());
  const std::string_view after = trimLeft(next->codeText().substr(name.size()));
  return !name.empty() && !isKeyword(name) && (after.starts_with('.') || startsIgnoringCase(after, "SECTION"));
}

bool continuesNode(const Source& source, std::size_t index) {
  const std::span<const Token> tokens = source.tokens();
  std::size_t at = source.tokenAt({static_cast<std::uint32_t>(index), 0});
  while (at < tokens.size() && (tokens[at].isSeparator() || tokens[at].is(Symbol::Directive))) ++at;
  const bool replaces = at < tokens.size() && tokens[at].is("REPLACE"_word) && tokens[at].zone() == Zone::Code;
  return at > 0 && at < tokens.size() && !replaces &&
         source.structure(DebuggingLines::All).nodesFrom({at, at + 1}).empty();
}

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

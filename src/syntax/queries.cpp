#include "syntax/queries.h"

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

bool continuesNode(const Source& source, std::size_t index) {
  const std::span<const Token> tokens = source.tokens();
  std::size_t at = source.tokenAt({static_cast<std::uint32_t>(index), 0});
  while (at < tokens.size() && (tokens[at].isSeparator() || tokens[at].is(Symbol::Directive))) ++at;
  const bool replaces = at < tokens.size() && tokens[at].is("REPLACE"_word) && tokens[at].zone() == Zone::Code;
  return at > 0 && at < tokens.size() && !replaces &&
         source.structure(DebuggingLines::All).nodesFrom({at, at + 1}).empty();
}

}  // namespace cobfree

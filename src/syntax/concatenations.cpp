#include "syntax/concatenations.h"

#include <algorithm>

namespace cobfree {

JoinedLiteral joinPieces(const Source& source, std::size_t first, const std::function<std::size_t(std::size_t)>& next) {
  const std::span<const Token> tokens = source.tokens();
  const Literal head(source.textOf(tokens[first]));
  JoinedLiteral joined{head.value(), {}, first, first};
  // Compilers make a space of an empty literal, and end each Z literal with a null.
  while (!joined.value.empty() && !equalsIgnoringCase(head.prefix, "Z")) {
    const std::size_t sign = next(joined.last);
    const std::size_t at = sign != kNone && tokens[sign].is(Symbol::Ampersand) ? next(sign) : kNone;
    if (at == kNone || !tokens[at].isLiteral()) break;
    const Literal piece(source.textOf(tokens[at]));
    const std::string value = piece.value();
    if (value.empty() || !equalsIgnoringCase(piece.prefix, head.prefix)) break;
    joined.cuts.push_back(joined.value.size());
    joined.value += value;
    joined.last = at;
  }
  return joined;
}

std::size_t endOfConcatenation(const Source& source, std::size_t index) {
  const std::vector<Line>& lines = source.lines;
  for (;;) {
    const std::size_t end = source.lastLineOf(index) + 1;
    const std::string_view text = source.logicalText(lines[index]);
    if (text.empty() || (text.back() != '&' && !isQuote(text.back())) || lines[index].embedded) return end;
    std::size_t next = end;
    while (next < lines.size() && (lines[next].kind == LineKind::Comment || lines[next].kind == LineKind::Blank))
      ++next;
    if (next == lines.size() || lines[next].kind != LineKind::Code || lines[next].debugging != lines[index].debugging ||
        (text.back() != '&' && !lines[next].codeText().starts_with('&')))
      return end;
    index = next;
  }
}

bool concatenates(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  return line.kind == LineKind::Code && !line.embedded && contains(source.logicalText(line), '&') &&
         std::ranges::count(source.tokensOfLine(index), Symbol::Ampersand, &Token::symbol) > 0;
}

JoinedText joinLines(const Source& source, Span lines, bool joinsLiterals) {
  const std::span<const Token> tokens = source.tokens();
  const Span range = source.tokenRangeOf(lines);
  const auto next = [&](std::size_t at) {
    while (++at < range.end && tokens[at].isSeparator()) {
    }
    return joinsLiterals && at < range.end ? at : kNone;
  };
  JoinedText joined;
  for (std::size_t at = range.begin; at < range.end; ++at) {
    const Token& token = tokens[at];
    if (at > range.begin) joined.text.append(token.opensLine() ? 1 : token.offset() - tokens[at - 1].end().offset, ' ');
    const Position begin{0, static_cast<std::uint32_t>(joined.text.size())};
    joined.text += source.textOf(token);
    joined.origins.push_back(at);
    if (JoinedLiteral literal = token.is(Symbol::Literal) ? joinPieces(source, at, next) : JoinedLiteral();
        !literal.cuts.empty()) {
      const char quote = joined.text.back();
      joined.text.pop_back();
      for (const char c : literal.value.substr(literal.cuts[0])) joined.text.append(c == quote ? 2 : 1, c);
      joined.text += quote;
      at = literal.last;
      joined.literals.push_back(std::move(literal));
    }
    joined.tokens.emplace_back(token.symbol(), begin, joined.text.size() - begin.offset, token.zone());
  }
  return joined;
}

}  // namespace cobfree

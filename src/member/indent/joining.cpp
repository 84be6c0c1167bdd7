#include "member/indent/joining.h"

#include "cobol/lexer/lexer.h"
#include "cobol/lines/margins.h"
#include "cobol/syntax/queries.h"
#include "member/indent/respacing.h"

namespace cobfree {
namespace {

/// The lines of the own words of `node`, which end at token `end`. Empty unless nothing else follows them in their last
/// line. A period or THEN that has a line to itself is somebody's habit.
Span linesOfOwnWords(const Source& source, const Node& node, std::size_t end) {
  const std::span<const Token> tokens = source.tokens();
  if (end <= node.tokens.begin || (end < tokens.size() && !tokens[end].opensLine())) return {};
  const Token& last = tokens[end - 1];
  if (last.opensLine() && (last.is(Symbol::Period) || last.is("THEN"_word))) --end;
  const std::span<const Token> own = tokens.subspan(node.tokens.begin, end - node.tokens.begin);
  const auto isOdd = [](const Token& token) { return token.zone() != Zone::Code || token.is(Symbol::Directive); };
  if (own.empty() || own.back().line() == own.front().line() || std::ranges::any_of(own, isOdd)) return {};
  return {own.front().line(), own.back().line() + 1};
}

bool canBeJoined(const Source& source, const Levels& levels, Span lines) {
  for (std::size_t index = lines.begin; index < lines.end; ++index) {
    const Line& line = source.lines[index];
    if (!levels.movable[index] || !line.format.isFree() || line.prefixSize != 0 ||
        (index > lines.begin && !trim(line.slice({0, line.area.begin})).empty()))
      return false;
    if (index + 1 < lines.end &&
        (line.hasComment || (line.codeText().ends_with(',') && endsInTellingComma(source, index))))
      return false;
  }
  return true;
}

/// The blanks that put the words of a later line under those above are of no use once it is joined.
std::string closedUp(std::string_view code, Charset charset) {
  std::string text;
  std::size_t end = 0;
  for (const Token& token : tokensIn(code, charset)) {
    text.append(!text.empty() && token.offset() > end ? 1 : 0, ' ').append(token.textIn(code));
    end = token.end().offset;
  }
  return text;
}

/// Empty if it would have fitted a card, or does not fit now.
std::string joinedText(const Source& source, const Settings& settings, Span lines,
                       const std::vector<std::string>& texts) {
  constexpr std::size_t kRoomOfCard = kStandardMargin - kSequenceWidth - 1;
  const auto widthOf = [&](std::string_view text) {
    return columnsOf(text, source.text.encoding->charset, Columns::Width);
  };
  std::string text;
  std::string_view comment;
  std::size_t words = 0;
  for (std::size_t index = lines.begin; index < lines.end; ++index) {
    const Line& line = source.lines[index];
    const std::string_view whole = trimRight(texts[index].empty() ? line.raw() : texts[index]);
    comment = trim(line.raw().substr(line.code.end));
    const std::string_view code = trimRight(whole.substr(0, whole.size() - comment.size()));
    text.append(index == lines.begin ? 0 : 1, ' ')
        .append(index == lines.begin ? std::string(code) : closedUp(code, source.text.encoding->charset));
    words += widthOf(line.codeText()) + (index == lines.begin ? 0 : 1);
  }
  const Line& first = source.lines[lines.begin];
  const std::size_t asItStood = first.code.begin + words;
  if (std::max(asItStood, widthOf(text)) <= first.area.begin + settings.indent + kRoomOfCard ||
      widthOf(text) > settings.layout.width)
    return {};

  Bytes marks;
  for (const AmendmentId& id : source.idsOf(lines.begin, lines.end - 2)) {
    if (id.text.data() >= source.lines[id.line].codeText().data()) appendMark(marks, id);
  }
  if (!comment.empty() || !marks.view().empty())
    text.append(" ").append(comment.empty() ? "*>" : comment).append(marks.view());
  const bool fits = text.size() <= std::min<std::size_t>(settings.maxLine, settings.compiler.byteLimit());
  return fits && !wouldBeMisread(text, settings.compiler) ? text : std::string();
}

}  // namespace

std::vector<Span> joinLines(const Source& source, const Levels& levels, const Settings& settings,
                            std::vector<std::string>& lines) {
  std::vector<Span> joined;
  const std::vector<Node>& nodes = source.structure().nodes;
  for (std::size_t at = 0; settings.layout.width != 0 && at < nodes.size(); ++at) {
    if (nodes[at].kind != NodeKind::Entry && nodes[at].kind != NodeKind::Statement) continue;
    const Span own =
        linesOfOwnWords(source, nodes[at], at + 1 < nodes.size() ? nodes[at + 1].tokens.begin : source.tokens().size());
    if (own.empty() || !canBeJoined(source, levels, own)) continue;
    std::string text = joinedText(source, settings, own, lines);
    if (text.empty()) continue;
    lines[own.begin] = std::move(text);
    joined.push_back(own);
  }
  return joined;
}

}  // namespace cobfree

#include "cobol/lines/margins.h"
#include "cobol/syntax/queries.h"
#include "member/indent/respacing.h"

namespace cobfree {
namespace {

class CommentMover {
 public:
  CommentMover(const Source& source, const Levels& levels, const Settings& settings, std::vector<std::string>& lines)
      : source_(source), levels_(levels), settings_(settings), lines_(lines) {}

  void run() {
    for (std::size_t first = 0, end = 0; first < lines_.size(); first = end + 1) {
      for (end = first; end < lines_.size() && source_.lines[end].isRemark();) ++end;
      const std::size_t own = first > 0 ? followCommentOf(first - 1, end) : first;
      if (own < end && end < lines_.size() && levels_.movable[end]) moveBlock({own, end}, indentOf(end));
    }
  }

 private:
  /// Without its prefix.
  [[nodiscard]] std::string_view newTextOf(std::size_t index) const {
    const Line& line = source_.lines[index];
    return lines_[index].empty() ? line.raw() : std::string_view(lines_[index]).substr(line.prefixSize);
  }

  [[nodiscard]] std::size_t indentOf(std::size_t index) const {
    const std::string_view text = from(newTextOf(index), source_.lines[index].area.begin);
    return text.size() - trimLeft(text).size();
  }

  /// Moves the lines up to `end` that stand under the comment of line `index`. Returns the first other line.
  std::size_t followCommentOf(std::size_t index, std::size_t end) {
    const Line& line = source_.lines[index];
    const std::size_t size =
        line.kind == LineKind::Code && line.hasComment ? trim(line.raw().substr(line.code.end)).size() : 0;
    const auto indentOfComment = [&](std::string_view text) {
      return columnsOf(text.substr(0, trimRight(text).size() - size), source_.text.encoding->charset, Columns::Width) -
             line.area.begin;
    };
    std::size_t next = index + 1;
    while (size != 0 && next < end && source_.lines[next].kind == LineKind::Comment &&
           indentOf(next) == indentOfComment(line.raw()))
      ++next;
    if (next > index + 1) moveBlock({index + 1, next}, indentOfComment(newTextOf(index)));
    return next;
  }

  /// The block stays together if one of its lines would not fit.
  void moveBlock(Span block, std::size_t indent) {
    std::vector<std::pair<std::size_t, std::string>> moved;
    for (std::size_t index = block.begin; index < block.end; ++index) {
      const Line& line = source_.lines[index];
      const int shift = static_cast<int>(indent) - static_cast<int>(indentOf(index));
      const std::string_view comment = trim(from(line.raw(), line.area.begin));
      if (comment.empty() || shift == 0 || !levels_.isOn[index]) continue;
      std::string text = fmt::format("{}{:{}}{}", line.slice({0, line.area.begin}), "", indent, comment);
      if (!line.format.isFree() || !comment.starts_with("*>") || !canBeRewritten(source_, index) ||
          shift > std::max(columnsToSpare(source_, line, settings_), 0) || wouldBeMisread(text, settings_.compiler))
        return;
      moved.emplace_back(index, text.insert(0, line.prefix()));
    }
    for (auto& [index, text] : moved) lines_[index] = std::move(text);
  }

  const Source& source_;
  const Levels& levels_;
  const Settings& settings_;
  std::vector<std::string>& lines_;
};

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

void indentComments(const Source& source, const Levels& levels, const Settings& settings,
                    std::vector<std::string>& lines) {
  CommentMover(source, levels, settings, lines).run();
}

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

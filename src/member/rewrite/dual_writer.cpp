

#include "cobol/lines/directive.h"
#include "cobol/lines/margins.h"
#include "member/rewrite/card_writers.h"
#include "member/rewrite/islands.h"

namespace cobfree {
namespace {

bool isStranded(const Source& source, const Settings& settings, std::size_t index) {
  if (!settings.keepsDebuggingLines()) return source.outline().manipulates(index);
  return !settings.compiler.directivesInCopy && source.outline().manipulationAround(index) != nullptr;
}

/// Whether free form reads the line as fixed form does.
bool isDualLine(const Source& source, const Settings& settings, std::size_t index) {
  const Line& line = source.lines[index];
  if (line.kind == LineKind::LibraryInclude) return true;
  const std::string_view left = trim(line.slice({0, line.area.begin}));
  if (staysOptionCard(line))
    return line.commentKind == CommentKind::Listing && line.code.begin > kSequenceWidth && left.empty() &&
           rightField(line).empty();
  if (line.format.form != Form::Fixed || line.kind == LineKind::SourceDirective || line.joined != 0 ||
      line.size > settings.compiler.byteLimit() || (line.hasComment && !line.floatingComment))
    return false;
  if (!line.debugging && !left.empty() && !(left == "*" && line.floatingComment)) return false;
  if (line.kind != LineKind::Code) return true;
  if (line.debugging &&
      (left != ">>D" || line.indent() == 0 || !settings.keepsDebuggingLines() || isStranded(source, settings, index)))
    return false;
  const bool followed = line.code.end < line.size;
  return (line.debugging || !line.codeText().starts_with('$')) &&
         !(followed &&
           (endsInTellingComma(source, index) || (line.floatingComment && endsInDebugging(line.codeText())))) &&
         (line.code.end < line.area.end || !line.pastMargin().starts_with('*'));
}

/// The build is the old one, so no line that its compiler or precompiler obeys may become a comment:
///       *RETRIEVAL
/// ?SQL
void checkHostLines(const Source& source, Diagnostics& diagnostics) {
  const bool idms = source.outline().precompiled && contains(source.outline().precompiled->words, "IDMS");
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Comment || line.floatingComment) continue;
    if ((isHostCard(line) && !staysOptionCard(line) && !isHeaderCard(line.commentText())) ||
        (idms && isIdmsOption(line.commentText())))
      diagnostics.add(
          diagnose(Code::CannotExpress, source.locate(index), "this option for the host would become a comment"));
  }
}

}  // namespace

DualWriter::DualWriter(const Rewriting& rewriting, Purpose purpose)
    : Rewriting(rewriting),
      purpose_(purpose),
      layout_(rewriting, purpose, kStandardMargin, true),
      longest_(std::min<std::size_t>({std::max(settings.maxLine, kStandardMargin), settings.compiler.byteLimit(),
                                      std::max<std::size_t>(settings.compiler.cardLimit(), kStandardMargin)})) {}

bool staysOptionCard(const Line& line) {
  return isOrWasHostCard(line) && isOptionWord(leadingWord(trimLeft(line.commentText())));
}

std::size_t DualWriter::addAsComment(std::size_t index) {
  const Line& line = source.lines[index];
  const std::size_t last = source.lastLineOf(index);
  wrapComment(std::string(std::max<std::size_t>(line.indent(), 2) - 1, ' ').append(source.logicalText(line)),
              markOf(CommentKind::WasDebugging));
  for (std::size_t part = index; part <= last; ++part) {
    if (source.lines[part].hasComment) addComment(part);
  }
  flush(output.idsOf(index, last));
  return last + 1;
}

void DualWriter::addDirective(std::string_view text) {
  cards_.push_back({' ', std::string(text)});
  flush({});
}

std::size_t DualWriter::addGroup(std::size_t index, bool debugging) {
  const Line& line = source.lines[index];
  if (line.kind == LineKind::LibraryInclude) {
    output.addLine(trimRight(line.raw()));
    return index + 1;
  }
  const bool code = line.kind == LineKind::Code;
  const std::size_t last = code ? source.lastLineOf(index) : index;
  const std::span<const AmendmentId> ids = output.idsOf(index, last);
  if (code) addCode({index, last + 1}, debugging && line.debugging);
  if (isDirectiveLine(line)) cards_.push_back(layout_.cardOfDirective(index));
  if (!code && line.hasComment) addComment(index);
  if (cards_.empty() && !code && line.kind != LineKind::SourceDirective && ids.empty()) cards_.emplace_back();
  if (line.kind == LineKind::SourceDirective) output.label(Rule::SourceDirective);
  flush(ids);
  return last + 1;
}

void DualWriter::addCode(Span lines, bool debugging) {
  const Line& line = source.lines[lines.begin];
  // A line that is on a card already stays where its compiler has taken it.
  const bool onCard = line.sequenceSize == kSequenceWidth && !line.format.isFree();
  layout_.layOut({lines, onCard ? line.indent() : layout_.indents().ofCode(lines.begin), debugging}, cards_);
  if (cards_.empty()) return;
  const auto startsWithDollar = [](const Card& card) { return trimLeft(card.text).starts_with('$'); };
  if (settings.compiler.dropsDollarLines && !debugging && std::ranges::any_of(cards_, startsWithDollar))
    layout_.refuse(lines.begin, "a line must not start with $");
  const bool hasIds = !output.idsOf(lines.begin, lines.end - 1).empty();
  bool first = true;
  for (std::size_t index = lines.begin; index < lines.end; ++index) {
    const Line& part = source.lines[index];
    if (!part.hasComment ||
        (std::exchange(first, false) && part.kind != LineKind::Comment && addInlineComment(part, hasIds)))
      continue;
    output.label(Rule::CommentMoved);
    addComment(index);
  }
}

/// False if the comment needs a line of its own.
bool DualWriter::addInlineComment(const Line& part, bool hasIds) {
  Card& card = cards_.back();
  if (!card.takesComment) return false;
  if (!hasIds && layout_.appendComment(card, part)) return true;
  if (part.comment.size() + card.text.size() - ruler_.characters(card.text) + 4 > roomAfter(kStandardMargin))
    return false;
  card.pastMargin = std::string(part.floatingComment ? 0 : 1, ' ').append(part.commentText());
  return true;
}

void DualWriter::addComment(std::size_t index) {
  const Line& line = source.lines[index];
  layout_.labelComment(line);
  if (purpose_ != Purpose::Island && staysOptionCard(line)) {
    Card& card = cards_.emplace_back(hostCardOf(line, ruler_));
    card.takesComment = false;
    if (card.fromColumn1) layout_.refuse(index, "this option card does not fit columns 8-72; make two of it");
    return;
  }
  const bool wasText = line.commentKind == CommentKind::Entry || line.commentKind == CommentKind::Listing;
  const std::size_t indent = wasText ? 1 : layout_.indents().ofComment(line);
  wrapComment(std::string(std::min(indent, ruler_.width() / 2), ' ').append(line.commentText()),
              markOf(line.commentKind));
}

/// A comment line is one in both forms whatever its length, so it may run past the margin.
void DualWriter::wrapComment(std::string_view text, std::string_view mark) {
  for (bool first = true; first || !text.empty(); first = false) {
    const std::string_view lead = first ? ">" : "> ";
    const std::size_t cut =
        commentCut(text, fittingSize(text, roomAfter(kSequenceWidth + 1 + lead.size() + mark.size()),
                                     source.text.encoding->charset, Columns::Bytes));
    cards_.push_back({'*', fmt::format("{}{}{}", lead, trimRight(text.substr(0, cut)), first ? mark : "")});
    text = trimLeft(text.substr(cut));
    if (!first) output.label(Rule::LineBroken);
  }
}

/// The marks follow the first card, right of the margin, where fixed form does not look and free form sees a comment.
void DualWriter::flush(std::span<const AmendmentId> ids) {
  if (!ids.empty()) output.label(Rule::AmendmentId);
  const auto addMarks = [&](std::string& line) {
    Bytes marks;
    for (; !ids.empty() && markSize(ids[0]) <= roomAfter(line.size() + marks.size()); ids = ids.subspan(1))
      appendMark(marks, ids[0]);
    line += marks.view();
  };
  for (const Card& card : cards_) {
    const bool isComment = card.indicator == '*';
    std::string& line =
        line_.assign(card.indicator == 'D' ? "    >>" : "      ").append(1, card.indicator).append(card.text);
    line.resize(trimRight(line).size());
    if (card.pastMargin || (!isComment && !ids.empty() && card.takesComment)) {
      const std::size_t bare = line.size();
      // Fixed form may count bytes or characters, so the comment starts right of the margin by either.
      line.append(std::max<std::size_t>(kStandardMargin, ruler_.characters(line) + 1) - ruler_.characters(line), ' ')
          .append("*>")
          .append(card.pastMargin.value_or(""));
      const std::size_t before = ids.size();
      addMarks(line);
      if (!card.pastMargin && ids.size() == before) line.resize(bare);
    } else if (isComment && &card == &cards_.back()) {
      addMarks(line);
    }
    output.addLine(line);
  }
  while (!ids.empty()) {
    std::string line = "      *>";
    addMarks(line);
    output.addLine(line);
  }
  cards_.clear();
}

bool isDual(const Source& source, const Settings& settings) {
  if (!isReadAsAnyCompilerWould(source) || !hasFloatingMargins(source)) return false;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (!isDualLine(source, settings, index)) return false;
  }
  return true;
}

std::optional<Rewritten> rewriteToDual(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence) {
  if (!insistence.anew && isDual(source, settings)) return std::nullopt;
  checkSilentBooks(source, {Form::Fixed}, neighbours, diagnostics);
  checkHostLines(source, diagnostics);
  if (diagnostics.failed()) return std::nullopt;
  Output output(source, settings);
  DualWriter cards({source, settings, neighbours, output, diagnostics}, Purpose::Member);
  for (std::size_t index = 0; index < source.lines.size(); output.close(index)) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Code || !line.debugging) {
      index = cards.addGroup(index);
      continue;
    }
    if (isStranded(source, settings, index))
      diagnostics.add(
          diagnose(Code::CannotExpress, source.locate(index), "a debugging line stands inside COPY or REPLACE"));
    const std::optional<DebuggingStyle> style = debuggingStyleOf(source, index, settings, neighbours, diagnostics);
    output.label(Rule::Debugging);
    if (style == DebuggingStyle::Conditional)
      cards.addDirective(fmt::format(">>IF {} IS DEFINED", settings.debuggingName));
    index = style == DebuggingStyle::Comment ? cards.addAsComment(index)
                                             : cards.addGroup(index, settings.keepsDebuggingLines());
    if (style == DebuggingStyle::Conditional) cards.addDirective(">>END-IF");
  }
  if (diagnostics.failed()) return std::nullopt;
  return std::move(output).finish();
}

}  // namespace cobfree

#include "member/rewrite/free_writer.h"

#include "cobol/lines/margins.h"
#include "member/rewrite/line_breaker.h"

namespace cobfree {
namespace {

/// Marks line up where columns 73-80 would be after the shift, clear of the program text.
constexpr std::size_t kMarkColumn = kStandardMargin - kSequenceWidth;

}  // namespace

FreeWriter::FreeWriter(const Source& source, const Settings& settings, Output& output, Look look)
    : source_(source),
      settings_(settings),
      look_(look),
      output_(output),
      text_(output.text()),
      charset_(source.text.encoding->charset),
      margin_(settings.startingColumn - 1),
      surelyFits_(std::min<std::size_t>(settings.maxLine, settings.compiler.byteLimit())) {}

/// Writes the margin and the indentation. Returns the IDs that found no place in the margin.
FreeWriter::Ids FreeWriter::begin(std::size_t indent, Ids ids) {
  if (!ids.empty()) output_.label(Rule::AmendmentId);
  std::size_t used = 0;
  if (settings_.idStyle == IdStyle::Keep && !ids.empty() && ids[0].field == AmendmentId::Field::Left &&
      ids[0].text.size() <= margin_) {
    text_.append(ids[0].text);
    used = ids[0].text.size();
    ids = ids.subspan(1);
  }
  text_.append(margin_ - used + settings_.indent + indent, ' ');
  textStart_ = output_.line().size();
  return ids;
}

bool FreeWriter::fits(std::size_t more) const {
  const std::string_view line = output_.line();
  return line.size() + more <= surelyFits_ ||
         (line.size() + more <= settings_.compiler.byteLimit() &&
          columnsOf(line, charset_, Columns::Characters) + more <= settings_.maxLine);
}

std::size_t FreeWriter::fittingPart(std::string_view text, std::size_t reserved) const {
  const std::size_t used = output_.line().size() + reserved;
  const std::size_t bytes = settings_.compiler.byteLimit();
  text = text.substr(0, fittingSize(text, settings_.maxLine - std::min<std::size_t>(used, settings_.maxLine), charset_,
                                    Columns::Characters));
  return fittingSize(text, bytes - std::min(used, bytes), charset_, Columns::Bytes);
}

/// Moves the text right until no character stands where the compiler would take it for an indicator.
void FreeWriter::dodgeTraps(bool code) {
  const auto trapped = [&] {
    const std::string_view line = output_.line();
    if (settings_.compiler.dropsDollarLines && line.size() > kSequenceWidth && line[kSequenceWidth] == '$' &&
        textStart_ < kSequenceWidth) {
      return true;
    }
    return code && textStart_ == 0 && isIndicatorInColumn1(line, settings_.compiler);
  };
  while (trapped()) {
    const std::string line(output_.line());
    output_.discardLine();
    text_.append(line.substr(0, textStart_) + ' ' + line.substr(textStart_));
    ++textStart_;
    output_.label(Rule::LineMoved);
  }
}

void FreeWriter::addDebuggingMark(std::size_t indent) {
  const bool inColumn1 = settings_.debugging == DebuggingStyle::Column1 && !look_.compact;
  if (inColumn1) output_.discardLine();
  text_.append(inColumn1 ? std::string("D").append(kAreaAWidth - 1 + settings_.indent, ' ') : ">>D ");
  text_.append(indent - std::min<std::size_t>(indent, kAreaAWidth), ' ');
}

void FreeWriter::addCode(const Code& code, const Line* commented, Ids ids) {
  const Ids marks = begin(code.debugging ? 0 : code.indent, ids);
  if (code.debugging) addDebuggingMark(code.indent);
  text_.append(code.text);
  if (!code.directive) dodgeTraps(!code.debugging);
  if (commented == nullptr && marks.empty() && !code.needsComment) [[likely]] {
    return output_.endLine();
  }

  const std::size_t codeSize = text_.size();
  const std::size_t width = output_.line().size();
  const std::size_t markColumn = margin_ + settings_.indent + kMarkColumn;
  std::size_t gap = std::max(markColumn, width + 1) - width;
  if (commented == nullptr && marks.empty()) gap = 1;
  if (commented != nullptr && commented->comment.begin < commented->area.end) {
    gap = std::max<std::size_t>(commented->slice({commented->code.end, commented->comment.begin}).size(), 3) - 2;
  }
  // A comment is put at column 8 at the least, so that none of it lands in column 7.
  const std::size_t leastGap = width < kSequenceWidth && commented != nullptr && contains(commented->commentText(), '$')
                                   ? kSequenceWidth + 1 - width
                                   : 1;
  for (const std::size_t spaces : {look_.compact ? 1 : std::max(gap, leastGap), look_.compact ? 1 : leastGap}) {
    text_.append(spaces, ' ');
    text_.append("*>");
    if (commented != nullptr) {
      const std::string_view text = look_.compact ? trim(commented->commentText()) : commented->commentText();
      if ((look_.compact || commented->comment.begin >= commented->area.end) && !text.empty()) text_.append(' ');
      text_.append(text);
    }
    for (const AmendmentId& id : marks) appendMark(text_, id);
    if (code.takesComment && fits()) return output_.endLine();
    text_.truncate(codeSize);
  }
  if (code.needsComment) text_.append(' ');
  output_.endLine();
  if (commented == nullptr && marks.empty()) return;
  output_.label(Rule::CommentMoved);
  addComment(code.indent, commented != nullptr ? commented->commentText() : "", CommentKind::Plain, marks);
}

void FreeWriter::addGroup(const Code& code, Span lines) {
  const auto isPart = [&](std::size_t index) {
    return source_.lines[index].hasProgramText() || isDirectiveLine(source_.lines[index]);
  };
  std::vector<AmendmentId> ids;
  std::ranges::copy_if(output_.idsOf(lines.begin, lines.end - 1), std::back_inserter(ids),
                       [&](const AmendmentId& id) { return isPart(id.line); });
  std::size_t inlined = lines.begin;
  while (inlined < lines.end && !source_.lines[inlined].hasComment) ++inlined;
  addCode(code, inlined < lines.end && isPart(inlined) ? &source_.lines[inlined] : nullptr, ids);
  for (std::size_t index = lines.begin; index < lines.end; ++index) {
    if (!isPart(index)) {
      addRemark(index);
    } else if (source_.lines[index].hasComment && index != inlined) {
      addComment(code.indent, source_.lines[index].commentText(), CommentKind::Plain, {});
    }
  }
}

void FreeWriter::addAsComment(std::size_t index) {
  const Line& line = source_.lines[index];
  const std::size_t last = source_.lastLineOf(index);
  addComment(
      0,
      std::string(std::max<std::size_t>(indentOf(line, line.code.begin), 3) - 2, ' ').append(source_.logicalText(line)),
      CommentKind::WasDebugging, output_.idsOf(index, last));
  for (std::size_t part = index; part <= last; ++part) {
    if (source_.lines[part].hasComment) addComment(source_.lines[part], {});
  }
}

void FreeWriter::addRemark(std::size_t index, bool allowPageDirective) {
  const Line& line = source_.lines[index];
  const Ids ids = output_.idsOf(index, index);
  if (line.hasComment || !ids.empty()) return addComment(line, ids, allowPageDirective);
  if (line.kind != LineKind::SourceDirective) output_.endLine();
}

void FreeWriter::addComment(const Line& line, Ids ids, bool allowPageDirective) {
  const std::string_view text = line.hasComment ? line.commentText() : "";
  if (allowPageDirective && line.isPageEject() &&
      (settings_.pageEject == PageEjectStyle::Directive || line.commentKind == CommentKind::PageDirective)) {
    const Ids marks = begin(0, ids);
    text_.append(text.empty() || text.starts_with(' ') ? ">>PAGE" : ">>PAGE ");
    text_.append(text);
    if (!marks.empty()) text_.append(" *>");
    for (const AmendmentId& id : marks) appendMark(text_, id);
    if (fits() && !text.ends_with("*>")) return output_.endLine();
    output_.discardLine();
  }
  const bool indented =
      line.floatingComment && line.kind == LineKind::Comment && line.comment.begin >= line.area.begin + 2;
  const bool wasText = line.commentKind == CommentKind::Entry || line.commentKind == CommentKind::Listing ||
                       line.comment.begin >= line.area.end;
  const std::size_t indent = indented ? indentOf(line, line.comment.begin - 2) : 0;
  if (wasText && !text.empty()) return addComment(indent, std::string(1, ' ').append(text), line.commentKind, ids);
  addComment(indent, text, line.commentKind, ids);
}

void FreeWriter::addComment(std::size_t indent, std::string_view text, CommentKind kind, Ids ids) {
  const std::string_view mark = markOf(kind);
  const Ids marks = begin(std::min<std::size_t>(indent, (settings_.maxLine - margin_ - settings_.indent) / 2), ids);
  text_.append("*>");
  // Room is left for dodging, since a comment may be full of dollar signs.
  const std::size_t reserved = mark.size() + (contains(text.substr(0, kSequenceWidth), '$') ? kSequenceWidth : 0);
  std::size_t cut = fits(text.size() + reserved) ? text.size() : commentCut(text, fittingPart(text, reserved));
  text_.append(trimRight(text.substr(0, cut)));
  text_.append(mark);
  dodgeTraps(false);
  while (cut < text.size()) {
    output_.endLine();
    output_.label(Rule::LineBroken);
    text = trimLeft(text.substr(cut));
    begin(0, {});
    text_.append("*> ");
    cut = commentCut(text, fittingPart(text, kSequenceWidth));
    text_.append(trimRight(text.substr(0, cut)));
    dodgeTraps(false);
  }
  addMarks(marks);
  output_.endLine();
}

/// Appends marks to the open comment, and opens further ones as they fill.
void FreeWriter::addMarks(Ids ids) {
  for (const AmendmentId& id : ids) {
    if (!fits(markSize(id))) {
      output_.endLine();
      begin(0, {});
      text_.append("*>");
    }
    appendMark(text_, id);
  }
}

void FreeWriter::addFreeDirective() {
  if (settings_.directive == DirectiveStyle::Set) return output_.addLine("      $SET SOURCEFORMAT\"FREE\"");
  text_.append(settings_.maxLine < kStandardMargin ? "       >>SOURCE FREE" : "       >>SOURCE FORMAT IS FREE");
  if (margin_ > 0) text_.append(fmt::format(" STARTING IN COLUMN {}", settings_.startingColumn));
  output_.endLine();
}

void FreeWriter::addDirective(std::string_view text) {
  text_.append(margin_ + (text.starts_with('$') ? 0 : settings_.indent), ' ');
  output_.addLine(text);
}

}  // namespace cobfree

#include "cobol/lines/margins.h"

#include "cobol/lexer/lexer.h"
#include "cobol/lines/directive.h"

namespace cobfree {
namespace {

constexpr std::size_t kLongestMark = 48;

std::string_view openerOf(AmendmentId::Field field) { return field == AmendmentId::Field::Left ? " [id1:" : " [id73:"; }

/// Removes the mark of an ID from the end of `comment`.
std::optional<AmendmentId> takeIdMark(std::string_view& comment) {
  if (!comment.ends_with(']')) return std::nullopt;
  const std::size_t window = comment.size() - std::min(comment.size(), kLongestMark);
  const std::size_t at = comment.substr(window).rfind(" [id");
  if (at == kNone) return std::nullopt;
  const std::string_view mark = comment.substr(window + at, comment.size() - window - at - 1);
  for (const auto field : {AmendmentId::Field::Left, AmendmentId::Field::Right}) {
    const std::string_view text = trimRight(from(mark, openerOf(field).size()));
    if (!mark.starts_with(openerOf(field)) || text.empty()) continue;
    comment = comment.substr(0, window + at);
    return AmendmentId{.text = text, .field = field};
  }
  return std::nullopt;
}

}  // namespace

bool fitsIdentificationArea(const SourceLines& source, std::string_view field) {
  return field.size() <= kIdentificationWidth ||
         columnsOf(field, source.text.encoding->charset, Columns::Characters) <= kIdentificationWidth;
}

void keepAsComment(Line& line) {
  const std::string_view field = rightField(line);
  const std::size_t end = line.area.end + field.size();
  const bool floating = !line.hasComment && trimLeft(field).starts_with("*>");
  line.comment = {line.hasComment ? line.comment.begin : end - trimLeft(field).size() + (floating ? 2 : 0), end};
  line.floatingComment = line.floatingComment || floating;
  line.hasComment = line.overflows = true;
  if (line.kind == LineKind::Blank) line.kind = LineKind::Comment;
}

bool hasFloatingMargins(const SourceLines& source) {
  return std::ranges::all_of(source.lines, [](const Line& line) {
    if (line.kind == LineKind::LibraryInclude) return true;
    if (isHostCard(line)) return leftField(line).empty() && rightField(line).empty();
    const std::string_view right = trimLeft(rightField(line));
    return leftField(line).empty() && line.kind != LineKind::Continuation &&
           (line.hasComment ? line.floatingComment : right.empty() || right.starts_with("*>"));
  });
}

bool fitsFreeForm(const SourceLines& source) {
  return source.reading.form == Form::Free || std::ranges::all_of(source.lines, [](const Line& line) {
           const std::string_view before = trim(line.slice({0, line.area.begin}));
           const bool onLeft =
               before.empty() || (before == "*" && line.floatingComment) || (before == ">>D" && line.debugging);
           return onLeft && line.commentKind != CommentKind::Entry &&
                  (line.floatingComment || rightField(line).empty() || trimLeft(rightField(line)).starts_with("*>"));
         });
}

void takeMargins(SourceLines& source, std::optional<AmendmentId::Field> numbered, bool floating) {
  std::uint32_t index = 0;
  for (Line& line : source.lines) {
    if (line.sequenceSize > 0 || line.area.end < line.size) {
      const std::string_view left = leftField(line);
      const std::string_view right = rightField(line);
      if (numbered == AmendmentId::Field::Left && allDigits(left)) {
        ++source.numbersDropped;
      } else if (!left.empty()) {
        source.ids.push_back({left, index, AmendmentId::Field::Left});
      }
      if (!fitsIdentificationArea(source, right) || (!right.empty() && floating)) {
        keepAsComment(line);
      } else if (numbered == AmendmentId::Field::Right && allDigits(right)) {
        ++source.numbersDropped;
      } else if (!right.empty()) {
        source.ids.push_back({right, index, AmendmentId::Field::Right});
      }
    }
    if (line.hasComment && line.commentText().ends_with(']')) takeMarks(source, index);
    ++index;
  }
}

void appendMark(Bytes& text, const AmendmentId& id) {
  text.append(openerOf(id.field));
  text.append(id.text);
  text.append(']');
}

std::size_t markSize(const AmendmentId& id) { return openerOf(id.field).size() + id.text.size() + 1; }

std::string_view markOf(CommentKind kind) {
  switch (kind) {
    case CommentKind::PageEject:
    case CommentKind::PageDirective:
      return " [page]";
    case CommentKind::Listing:
    case CommentKind::WasListing:
      return " [listing]";
    case CommentKind::WasDebugging:
      return " [debug]";
    default:
      return {};
  }
}

void takeMarks(SourceLines& source, std::size_t index) {
  Line& line = source.lines[index];
  std::string_view comment = line.commentText();
  const auto first = static_cast<std::ptrdiff_t>(source.ids.size());
  while (std::optional<AmendmentId> id = takeIdMark(comment)) {
    id->line = static_cast<std::uint32_t>(index);
    source.ids.push_back(*id);
    comment = trimRight(comment);
  }
  std::reverse(source.ids.begin() + first, source.ids.end());
  if (line.kind == LineKind::Comment && line.commentKind == CommentKind::Plain && line.floatingComment) {
    for (const auto kind : {CommentKind::PageEject, CommentKind::WasListing, CommentKind::WasDebugging}) {
      if (!comment.ends_with(markOf(kind))) continue;
      comment = trimRight(comment.substr(0, comment.size() - markOf(kind).size()));
      line.commentKind = kind;
      break;
    }
  }
  if (comment.size() == line.comment.size()) return;
  if (line.commentKind == CommentKind::PageDirective && comment.ends_with("*>")) {
    comment = trimRight(comment.substr(0, comment.size() - 2));
  }
  line.comment = {line.comment.begin, line.comment.begin + comment.size()};
  // A comment that was nothing but marks is no comment.
  if (comment.empty() && line.commentKind == CommentKind::Plain && line.floatingComment) {
    line.hasComment = false;
    if (line.kind == LineKind::Comment) line.kind = LineKind::Blank;
  }
}

bool IdentificationTracker::isBeforeProcedures(std::size_t index) {
  for (; searched_ < index; ++searched_) {
    const Line& line = source_.lines[searched_];
    const std::string_view word = line.kind == LineKind::Code ? leadingWord(line.codeText()) : "";
    // A book may have brought the header of the procedure division.
    if (isOneOf(word, {"PROCEDURE", "COPY"})) beforeProcedures_ = false;
    if (isOneOf(word, {"ENVIRONMENT", "DATA"}) && startsHeader(line.codeText())) beforeProcedures_ = true;
  }
  return beforeProcedures_;
}

bool IdentificationTracker::readHeader(std::size_t index) {
  const Line& line = source_.lines[index];
  const std::string_view text = line.codeText();
  inEntry_ = false;
  // Only these two are not reserved everywhere, and so may name a paragraph.
  const bool mayBeParagraph = startsIgnoringCase(text, "REMARKS.") || startsIgnoringCase(text, "SECURITY.");
  // No paragraph of the environment or data division has such a name, and GnuCOBOL skips one there too.
  if (state_ == State::Outside && mayBeParagraph && isBeforeProcedures(index) && !line.format.isFree() &&
      line.indent() < kAreaAWidth)
    return inEntry_ = true;
  if (state_ == State::Outside) {
    if (mayBeParagraph && !line.format.isFree() && line.indent() < kAreaAWidth) {
      diagnostics_.add(diagnose(Code::EntryLookalike, source_.locate(index), leadingWord(text)));
    }
    return false;
  }
  const std::string_view word = leadingWord(text);
  if (state_ == State::ExpectsName || line.debugging || !isEntryHeader(word)) return false;
  const bool period = trimLeft(text.substr(word.size())).starts_with('.');
  if (!period && (state_ == State::Start || line.indent() >= kAreaAWidth)) return false;
  if (state_ == State::Start && mayBeParagraph) {
    if (!line.format.isFree()) diagnostics_.add(diagnose(Code::AmbiguousEntry, source_.locate(index), word));
    return false;
  }
  state_ = State::Inside;
  inEntry_ = true;
  return true;
}

void IdentificationTracker::followWords(std::span<const Token> tokens) {
  if (state_ == State::Start) state_ = State::Outside;
  for (const Token& token : tokens) {
    if (token.isSeparator()) continue;
    if (vocabulary().unitHeaders[indexOf(token.symbol())]) {
      state_ = State::ExpectsName;
    } else if (state_ == State::ExpectsName) {
      if (!token.is(Symbol::Period)) state_ = State::Inside;
    } else if (token.is("DIVISION"_word)) {
      state_ = afterIdentification_ ? State::Inside : State::Outside;
    } else if (token.is("SECTION"_word) || (&token == tokens.data() && token.is(Symbol::Level))) {
      state_ = State::Outside;  // The division header was in a copybook.
    }
    afterIdentification_ = token.is("IDENTIFICATION"_word) || token.is("ID"_word);
  }
}

}  // namespace cobfree

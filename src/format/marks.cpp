#include "format/marks.h"

#include "text/ascii.h"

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

}  // namespace cobfree

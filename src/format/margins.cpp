#include "format/margins.h"

#include "format/host_statements.h"
#include "format/marks.h"

namespace cobfree {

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

}  // namespace cobfree

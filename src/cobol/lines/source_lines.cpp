#include "cobol/lines/source_lines.h"

#include "cobol/lexer/lexer.h"

namespace cobfree {
namespace {

std::size_t optionalIndicatorSize(std::string_view raw, const Layout& layout) {
  // X/Open takes the capital only, since `d` is a common name.
  if (layout.continues ? startsIgnoringCase(raw, layout.debuggingMark) : raw.starts_with(layout.debuggingMark))
    return layout.debuggingMark.size();
  return !raw.empty() && contains(layout.continues ? "*/$-" : "*/$", raw.front()) && !raw.starts_with("*>") ? 1 : 0;
}

}  // namespace

char splitAnyAreas(Line& line, const std::uint8_t* widths, const Layout& layout) {
  const std::string_view raw = line.raw();
  const std::size_t sequenceEnd = std::min<std::size_t>(offsetAfter(raw, widths, layout.sequenceWidth), UINT8_MAX);
  std::size_t begin = sequenceEnd;
  char indicator = ' ';
  if (layout.indicator == Layout::Indicator::Always) [[likely]] {
    begin = offsetAfter(raw, widths, layout.sequenceWidth + 1);
    if (begin > sequenceEnd) indicator = raw[sequenceEnd];
  } else if (layout.indicator == Layout::Indicator::Optional) {
    begin = optionalIndicatorSize(raw, layout);
    if (begin > 0) indicator = begin == 1 ? raw.front() : 'D';
  }
  std::size_t end = raw.size();
  if (layout.margin != 0) {
    end = offsetAfter(raw, widths, layout.margin);
    const std::size_t columns = widths == nullptr ? end : std::accumulate(widths, widths + end, std::size_t{0});
    if (layout.pads)
      line.padding = static_cast<std::uint16_t>(layout.margin - std::min<std::size_t>(columns, layout.margin));
  }
  line.sequenceSize = static_cast<std::uint8_t>(sequenceEnd);
  line.area = {begin, end};
  return indicator;
}

Location SourceLines::locate(std::size_t index, std::size_t offset) const {
  Location location = text.locate(static_cast<std::uint32_t>(index + 1), lines[index].raw(), offset);
  location.column += static_cast<std::uint32_t>(reading.prefix);
  location.character += static_cast<std::uint32_t>(reading.prefix);
  return location;
}

Location SourceLines::locateLogical(std::size_t index, std::size_t offset) const {
  const std::span<const Joint> parts = jointsOf(lines[index]);
  const auto after = std::ranges::upper_bound(parts, offset, {}, &Joint::offset);
  if (after == parts.begin()) return locate(index, lines[index].code.begin + offset);
  const Joint& joint = *std::prev(after);
  return locate(joint.line, joint.lineOffset + offset - joint.offset);
}

Location SourceLines::locate(std::size_t index) const {
  const Line& line = lines[index];
  if (!line.code.empty()) return locate(index, line.code.begin);
  return locate(index, line.hasComment ? line.comment.end - trimLeft(line.commentText()).size() : 0);
}

const Line* SourceLines::codeBefore(std::size_t index) const {
  while (index > 0 && lines[index - 1].kind != LineKind::Code) --index;
  return index == 0 ? nullptr : &lines[index - 1];
}

std::span<const AmendmentId> SourceLines::idsOf(std::size_t first, std::size_t last) const {
  return {std::ranges::lower_bound(ids, first, {}, &AmendmentId::line),
          std::ranges::upper_bound(ids, last, {}, &AmendmentId::line)};
}

const Line& SourceLines::lineBefore(const Joint& joint) const {
  assert(lines[joint.line].kind == LineKind::Continuation);
  std::size_t before = joint.line - 1;
  while (!lines[before].hasProgramText()) --before;
  return lines[before];
}

bool SourceLines::inLiteral(std::size_t index, std::size_t offset) const {
  const Line& line = lines[index];
  const std::size_t end = line.floatingComment ? line.code.end : line.area.end;
  return line.hasProgramText() && offset > line.code.begin && offset < end &&
         endsInsideLiteral(line.slice({line.code.begin, offset}));
}

bool SourceLines::declaresFormat() const {
  const auto first = std::ranges::find_if(
      lines, [](const Line& line) { return line.kind == LineKind::Code || line.kind == LineKind::SourceDirective; });
  return first != lines.end() && first->kind == LineKind::SourceDirective;
}

std::string logicalConversion(const SourceLines& source) {
  std::string result;
  for (const Line& line : source.lines) {
    const bool keptAsText = line.commentKind == CommentKind::Entry || line.commentKind == CommentKind::Listing;
    if (line.kind == LineKind::Code || line.kind == LineKind::Directive ||
        (line.kind == LineKind::SourceDirective && line.joined != 0)) {
      if (line.debugging && !line.floatingDebugging) result += ">>D ";
      result += line.slice({line.area.begin, line.code.begin});
      result += source.logicalText(line);
    } else if (line.kind == LineKind::LibraryInclude) {
      result += line.codeText();
    } else if (keptAsText || line.commentKind == CommentKind::PageDirective) {
      result += trimRight(
          line.slice({line.area.begin, std::max(line.area.begin, std::min(line.comment.end, line.area.end))}));
    } else {
      continue;
    }
    result += '\n';
  }
  return result;
}

}  // namespace cobfree

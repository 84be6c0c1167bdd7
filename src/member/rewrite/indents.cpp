#include "member/rewrite/indents.h"

namespace cobfree {

Indents Indents::byAreas(const Source& source) {
  Indents indents(source);
  indents.byAreas_ = true;
  // `target.indent` may have moved area A.
  std::size_t least = kNone;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind == LineKind::Code && line.format.isFree() && indents.areaAt(index) == Area::A)
      least = std::min(least, line.indent());
  }
  indents.common_ = least == kNone ? 0 : least;
  return indents;
}

Area Indents::areaAt(std::size_t index) const {
  if (areas_.empty()) areas_ = areasOf(*source_);
  return areas_[index];
}

void Indents::keepSteps() {
  const std::vector<Line>& lines = source_->lines;
  if (std::ranges::none_of(lines, [](const Line& line) { return line.format.isFree(); })) return;
  const auto isMovable = [&](std::size_t index) {
    return lines[index].kind == LineKind::Code && lines[index].format.isFree() && areaAt(index) == Area::B;
  };
  shifts_.assign(lines.size(), 0);
  for (std::size_t first = 0, end = 0; first < lines.size(); first = end + 1) {
    std::size_t least = kAreaAWidth;
    for (end = first; end < lines.size() && areaAt(end) != Area::A; ++end) {
      const std::size_t indent = lines[end].indent() - std::min(lines[end].indent(), common_);
      if (isMovable(end) && indent < least && !lines[end].debugging && opensWithStatement(*source_, end))
        least = indent;
    }
    for (std::size_t index = first; index < end; ++index)
      shifts_[index] = static_cast<std::uint8_t>(isMovable(index) ? kAreaAWidth - least : 0);
  }
}

std::size_t Indents::ofCode(std::size_t index) const {
  const Line& line = source_->lines[index];
  const std::size_t indent = line.indent() - (line.format.isFree() ? std::min(line.indent(), common_) : 0) +
                             (shifts_.empty() ? 0 : shifts_[index]);
  if (!byAreas_) return indent;
  if (areaAt(index) == Area::A) return indent < kAreaAWidth ? indent : 0;
  return indent >= kAreaAWidth || areaAt(index) == Area::Either ? indent : kAreaAWidth;
}

std::size_t Indents::ofComment(const Line& line) const {
  const std::size_t flush = line.area.begin + 2 + common_;
  return line.floatingComment && line.kind == LineKind::Comment && line.comment.begin > flush
             ? line.comment.begin - flush
             : 0;
}

bool Indents::hasStatementInAreaA(std::size_t index) const {
  const Line& line = source_->lines[index];
  if (!byAreas_ || line.kind != LineKind::Code || line.format.isFree() || line.indent() >= kAreaAWidth) return false;
  return areaAt(index) == Area::B && opensWithStatement(*source_, index);
}

}  // namespace cobfree

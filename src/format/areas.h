#pragma once

#include <cstdint>
#include <numeric>
#include <string_view>

#include "format/line.h"

// The first look at a line: where its areas lie.
namespace cobfree {

/// The offset of the first character that starts after `columns` columns. `widths` is null if bytes are columns.
inline std::size_t offsetAfter(std::string_view line, const std::uint8_t* widths, std::size_t columns) {
  if (widths == nullptr) return std::min(columns, line.size());
  std::size_t at = 0;
  std::size_t seen = 0;
  constexpr std::size_t kStride = 8;
  for (; at + kStride <= line.size(); at += kStride) {
    const std::size_t next = std::accumulate(widths + at, widths + at + kStride, seen);
    if (next >= columns) break;
    seen = next;
  }
  for (; at < line.size() && (seen < columns || widths[at] == 0); ++at) seen += widths[at];
  return at;
}

/// `splitAreas` for any line.
char splitAnyAreas(Line& line, const std::uint8_t* widths, const Layout& layout);

/// Fills in the areas of `line`, and returns its indicator: a space if it has none, `D` for any debugging mark.
inline char splitAreas(Line& line, const std::uint8_t* widths, const Layout& layout) {
  if (widths != nullptr || layout.indicator == Layout::Indicator::Optional || line.size <= layout.sequenceWidth)
      [[unlikely]] {
    return splitAnyAreas(line, widths, layout);
  }
  const bool indicated = layout.indicator == Layout::Indicator::Always;
  line.sequenceSize = static_cast<std::uint8_t>(layout.sequenceWidth);
  line.area = {layout.sequenceWidth + (indicated ? 1 : 0),
               layout.margin == 0 ? line.size : std::min(line.size, layout.margin)};
  line.padding = static_cast<std::uint16_t>(layout.pads ? layout.margin - std::min(line.size, layout.margin) : 0);
  return indicated ? line.data[layout.sequenceWidth] : ' ';
}

}  // namespace cobfree

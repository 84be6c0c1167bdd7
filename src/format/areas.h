#pragma once

#include <cstdint>
#include <string_view>

#include "format/line.h"

// The first look at a line: where its areas lie, and whether its text needs a closer one.
namespace cobfree {

/// The offset of the first character that starts after `columns` columns. `widths` is null if bytes are columns.
inline std::size_t offsetAfter(std::string_view line, const std::uint8_t* widths, std::size_t columns) {
  if (widths == nullptr) return std::min(columns, line.size());
  std::size_t at = 0;
  for (std::size_t seen = 0; at < line.size() && (seen < columns || widths[at] == 0); ++at) seen += widths[at];
  return at;
}

/// Fills in the areas of `line`, and returns its indicator: a space if it has none, `D` for any debugging mark.
char splitAreas(Line& line, const std::uint8_t* widths, const Layout& layout);

struct Glance {
  bool special = false;  ///< It has a quote, `>` or `|`.
  bool notable =
      false;  ///< It has COPY, REPLACE, EXEC, DEBUGGING, DIVISION or a unit header, perhaps in a longer word.
};

// In these two, `onward` starts with the line, and may go on past its end, so that whole blocks can be loaded.

/// `area` without its outer spaces; empty, at its end, if it is blank.
Span trimArea(std::string_view onward, Span area);
/// Looks at the program text `code`.
Glance glanceAt(std::string_view onward, Span code);

}  // namespace cobfree

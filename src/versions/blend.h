#pragma once

#include <optional>
#include <string>

#include "versions/side.h"

namespace cobfree {

/// One row of a side.
struct SideRow {
  const Side* side = nullptr;
  std::size_t row = 0;

  [[nodiscard]] Excerpt excerpt() const { return {&side->version(), {row, row + 1}}; }
  [[nodiscard]] const Line& line() const { return side->version().firstLine(row); }
  [[nodiscard]] bool isOneLine() const { return side->version().rows()[row].lines.size() == 1; }
  [[nodiscard]] std::span<const AmendmentId> ids() const {
    return side->version().idsOf(side->version().linesOf({row, row + 1}));
  }
};

/// A line that neither side has as it is: the code of one, with what the other has done to its comment, its IDs, its
/// indentation or its letter case.
struct Blend {
  SideRow place;  ///< It is in the format of this row.
  bool hasCode = false;
  SideRow comment;
  std::optional<SideRow> ids;
  std::string text;
};

/// The row `code`, with all that `donor` has changed in `base` and `code` has not. With `indents`, that includes the
/// indentation. Null if both have changed the comment or the IDs, or if that does not fit on one line.
std::optional<Blend> blend(SideRow base, SideRow code, SideRow donor, bool indents);

/// The comment of a row of code, as a line of its own. Null if the row has several lines.
std::optional<Blend> commentAlone(SideRow row);

}  // namespace cobfree

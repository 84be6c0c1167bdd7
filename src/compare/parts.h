#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/regions.h"
#include "compare/version_text.h"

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

/// A piece of the result of a merge.
struct Part {
  enum class Kind : std::uint8_t { Frame, Other, Blend, Conflict };

  Kind kind = Kind::Frame;
  Span frame;  ///< The rows that it is, or stands for.
  Span other = {};
  std::optional<Blend> blend = std::nullopt;
};

/// The whole result, in order. Code, comments and IDs each come from the side that changed them, and conflict only if
/// both did. Indentation and letter case conflict with nothing.
std::vector<Part> partsOf(const Trio& trio, const std::vector<Region>& regions);

/// The same, but every change of the other side is a conflict.
std::vector<Part> conflictsOf(const Trio& trio, const std::vector<Region>& regions);

}  // namespace cobfree

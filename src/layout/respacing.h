#pragma once

#include <optional>
#include <string>

#include "profile/settings.h"
#include "syntax/source.h"

namespace cobfree {

/// How the blanks of one line of code change.
struct LineSpacing {
  int shift = 0;  ///< Of its first word, in columns.
  Span gap;       ///< The blanks before its picture clause, in its code; empty if they stay.
  std::size_t newGap = 0;
};

/// Whether the blanks of line `index` are only layout. They are not in a continued literal or before a debugging mark,
/// nor where text past the margin might be code.
bool isRespaceable(const Source& source, std::size_t index);

bool hasTab(const Source& source, std::size_t index);

/// The line with `spacing`, its prefix and its margins. A comment that stands apart keeps its column, as long as there
/// is room. Null if the line would not fit, or if the compiler would misread it. With `keepsToCard`, it must end by
/// column 72 before and after.
std::optional<std::string> respaced(const Source& source, std::size_t index, const LineSpacing& spacing,
                                    const Settings& settings, bool keepsToCard);

}  // namespace cobfree

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"
#include "profile/settings.h"

namespace cobfree {

/// How the blanks of one line change.
struct LineSpacing {
  /// The blanks before a word inside the line.
  struct Gap {
    Span now;  ///< In its code.
    std::size_t size = 0;
  };

  int shift = 0;               ///< Of its first word, in columns.
  std::vector<Gap> gaps = {};  ///< From left to right.
  int commentGap = 0;          ///< The blanks before its comment, if that stands in a column; else 0.
};

/// Whether line `index` can be stored anew from its text without a loss.
bool canBeRewritten(const Source& source, std::size_t index);

/// Whether the blanks of line `index` are only layout. They are not in a continued literal or before a debugging mark,
/// nor where text past the margin might be code.
bool isRespaceable(const Source& source, std::size_t index);

bool hasTab(const Source& source, std::size_t index);

/// How many more columns the line could have before its margin, or before the limits of free form.
int columnsToSpare(const Source& source, const Line& line, const Settings& settings);

/// Whether the compiler would take a character of this free-form line for an indicator.
bool wouldBeMisread(std::string_view text, const CompilerTraits& compiler);

/// `line` with `spacing`, its prefix and its margins. A comment that stands apart keeps its column, as long as there
/// is room. Null if the line would not fit, or if the compiler would misread it. With `keepsToCard`, it must end by
/// column 72 before and after.
std::optional<std::string> respaced(const Source& source, const Line& line, bool isLast, const LineSpacing& spacing,
                                    const Settings& settings, bool keepsToCard);

}  // namespace cobfree

#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"
#include "member/indent/levels.h"
#include "profile/settings.h"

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

/// The picture clauses of one record that stand on the first lines of their entries.
class RecordPictures {
 public:
  RecordPictures(const Source& source, const Levels& levels, std::span<const LayoutBlock> entries);

  static constexpr std::size_t kAsTheyAre = 0;

  /// The columns in which they may start, from 0 and the best first. `kAsTheyAre` leaves the blanks before each.
  [[nodiscard]] std::vector<std::size_t> columns(const LayoutOptions& options) const;
  /// Puts the picture of `line`, if it has one, into `column`.
  void align(std::size_t line, std::size_t column, LineSpacing& spacing) const;

 private:
  struct Picture {
    std::size_t line = 0;
    Span gap;
    std::size_t columnNow = 0;
    std::size_t leftmost = 0;  ///< The first column that it could have when its line has moved.
    bool followsName = false;  ///< No other clause stands before it.
  };

  std::vector<Picture> pictures_;
};

}  // namespace cobfree

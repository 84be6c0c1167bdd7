#pragma once

#include <span>
#include <vector>

#include "layout/levels.h"
#include "layout/respacing.h"

namespace cobfree {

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

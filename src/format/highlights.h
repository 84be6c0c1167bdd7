#pragma once

#include <string_view>

#include "text/bytes.h"

namespace cobfree {

/// Why a line's program text needs a closer look.
struct Glance {
  bool special = false;  ///< It has a quote, `>` or `|`.
  bool notable = false;  ///< It may have COPY, REPLACE, EXEC, DEBUGGING or a unit header.
};

/// One bit for each byte of a text that could matter to the reader, found in a single vectorised pass. Most lines have
/// none, and are then never looked at byte by byte.
class Highlights {
 public:
  explicit Highlights(std::string_view text);

  /// `part` may be a copy rather than a part of the text; then everything about it is in doubt.
  [[nodiscard]] Glance glanceAt(std::string_view part) const;

 private:
  std::string_view text_;
  Bytes special_;
  Bytes pairs_;
};

}  // namespace cobfree

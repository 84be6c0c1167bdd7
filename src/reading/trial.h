#pragma once

#include <optional>

#include "format/source.h"
#include "profile/settings.h"

namespace cobfree {

/// A member under one reading, and what is wrong with it then.
struct Trial {
  Reading reading;
  std::optional<Source> source;  ///< Null if the bytes cannot be decoded; incomplete after an error of the reader.
  Diagnostics remarks;           ///< What there is to say if this reading is taken.
  Diagnostics flaws;             ///< Errors rule the reading out. Warnings may be the member's own mistakes.
  bool leavesDoubt = false;      ///< Another layout may give other words, although this one has no flaw.

  [[nodiscard]] bool isPossible() const { return !flaws.failed(); }
};

enum class Margins : std::uint8_t {
  Judged,
  IdsOnly,  ///< The text is the result of a conversion.
};

/// The reading that comes first: what `settings` say, and for the rest what the bytes plainly show.
Reading usualReading(const Text& text, const Settings& settings);

/// Reads `text`, which was decoded under `reading`, and looks for flaws.
Trial tryReading(Text text, const Reading& reading, const Settings& settings, Margins margins, bool isUsual);

}  // namespace cobfree

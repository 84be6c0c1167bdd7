#pragma once

#include <optional>

#include "syntax/source.h"

namespace cobfree {

/// How the words of a member differ under a second reading.
struct ReadingDifference {
  Location first;
  bool onlyAddsPeriods = true;
  bool onlyInDebuggingLines = true;
  bool onlyInFilledLiterals = true;  ///< Those that are continued, and so filled with blanks up to the margin.
  std::vector<std::size_t> addedPeriods = {};  ///< Their lines.
};

/// Null if they do not.
std::optional<ReadingDifference> differenceOf(const Source& one, const Source& other);

}  // namespace cobfree

#pragma once

#include <optional>

#include "syntax/source.h"

namespace cobfree {

/// How the words of a member differ under a second reading.
struct ReadingDifference {
  Location first;
  bool onlyAddsPeriods = true;
  bool onlyInDebuggingLines = true;
  std::size_t addedPeriods = 0;
};

/// Null if they do not.
std::optional<ReadingDifference> differenceOf(const Source& one, const Source& other);

}  // namespace cobfree

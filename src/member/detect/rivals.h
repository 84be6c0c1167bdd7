#pragma once

#include <optional>
#include <vector>

#include "cobol/syntax/source.h"
#include "member/detect/trial.h"

namespace cobfree {

/// The readings that differ from that of `trial` in one way, and that its text suggests. What `settings` pin is not
/// varied. Where rivals give the same words, the earlier one is taken.
std::vector<Reading> rivalsOf(const Trial& trial, const Settings& settings);

/// Those of them that differ in the format.
void proposeForms(const Trial& trial, const Settings& settings, std::vector<Reading>& rivals);

/// Those of them that may give other words than `trial`, which stands.
std::vector<Reading> doubtsAbout(const Trial& trial, const Settings& settings);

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

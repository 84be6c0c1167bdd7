#pragma once

#include "report/summary.h"

namespace cobfree {

enum class Verbosity : std::uint8_t { Quiet, Usual, Verbose };

/// What a conversion of a folder prints. It says each thing once, and a later run into the same OUT only counts the
/// warnings and questions of members that have not changed.
struct RunText {
  std::string messages;  ///< One example of each error, and a table of the other members that need action.
  std::string summary;   ///< All else but the verdict.
};

RunText describeRun(const Run& run, Verbosity verbosity, bool colour);

}  // namespace cobfree

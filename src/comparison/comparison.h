#pragma once

#include <optional>

#include "compiler/cross_check.h"
#include "verify/verify.h"

namespace cobfree {

/// The verdict of `verify` on one member.
struct Comparison {
  enum class Verdict : std::uint8_t { Same, LostRemarks, Differs, Missing, Unreadable, Skipped };

  Verdict verdict = Verdict::Skipped;
  std::string original;  ///< The names of the two files, for messages.
  std::string converted;
  std::vector<Difference> differences;
  Diagnostics ofOriginal;  ///< What is wrong with one file alone.
  Diagnostics ofConverted;
};

struct TreeComparison {
  std::vector<Comparison> members;
  Opinions opinions;
};

/// Compares namesakes in two portfolios; with `singlePair`, their only members.
TreeComparison compareTrees(const Portfolio& originals, const Portfolio& results, bool singlePair,
                            const std::optional<CompilerOptions>& compiler);

}  // namespace cobfree

#pragma once

#include <functional>
#include <optional>
#include <string>

#include "member/verify/verify.h"
#include "portfolio/compiler/cross_check.h"

namespace cobfree {

/// Those of member `index`: the members above it, and the books that it or they copy. `publishes` is asked about each.
Surroundings surroundingsOf(BookIndex& books, std::size_t index, const std::function<bool(std::size_t)>& publishes);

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

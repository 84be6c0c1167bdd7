#pragma once

#include <functional>
#include <optional>
#include <string>

#include "member/verify/verify.h"
#include "portfolio/book_index.h"
#include "portfolio/compiler/cross_check.h"
#include "portfolio/library.h"

namespace cobfree {

/// A book without a directive is read in the form of its caller. This finds the COPY statements that read
/// their book in another form than it has, and did not in the original tree.
class BookForms {
 public:
  BookForms(BookIndex& originals, const Portfolio& results) : originals_(originals), results_(results) {}

  /// The members have the numbers `before` among the originals and `after` among the results.
  std::optional<Difference> findStranded(std::size_t before, std::size_t after, const Source& converted);

 private:
  BookIndex& originals_;
  BookIndex results_;
};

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

/// How two namesakes differ.
struct MemberDiff : MemberPair {
  std::string hunks;                  ///< Empty for files that are no text.
  std::array<Diagnostics, 2> errors;  ///< Why a side is compared line by line.
};

/// Calls `show` for each member that differs, in the order of the paths; with `singlePair`, for the trees' only
/// members.
void diffTrees(ReadTree& old, ReadTree& now, bool singlePair, const std::function<void(const MemberDiff&)>& show);

}  // namespace cobfree

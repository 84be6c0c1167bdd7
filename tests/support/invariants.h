#pragma once

#include <string>
#include <vector>

#include "member/conversion.h"
#include "profile/profile.h"

// What the unit tests, the fuzzers and the benchmarks share. It needs no test framework.
namespace cobfree::test {

/// `KEY=VALUE` settings; `profile=NAME` chooses the base, and `to=fixed` the direction.
using Sets = std::vector<std::string>;

const Settings& settingsOf(const Sets& sets = {});

/// What became of one member, whose neighbours are converted unless their name starts with MISSING.
struct Result {
  Status status = Status::Skipped;
  std::string bytes;  ///< The member itself unless it was converted.
  Diagnostics diagnostics;
  Counts counts;

  /// `LINE:COLUMN code` of each diagnostic, with commas between.
  [[nodiscard]] std::string places() const;
  [[nodiscard]] std::string messages() const;
};

Result convertBytes(std::string_view bytes, const Sets& sets = {}, const std::string& path = "MAIN.cbl");

/// What must hold for any bytes; empty if it does. The verifier must never be needed to stop the rewriter where
/// `trustRewriter` is set.
std::string brokenPromise(std::string_view bytes, const Sets& sets, bool trustRewriter);

/// One of several profiles, chosen by the input itself so that a fuzzer can steer it.
const Sets& setsFor(std::string_view bytes);

/// How the tokens of `source` lose some of its text, or its nodes fail to nest; empty if neither.
std::string brokenStructure(const Source& source);

}  // namespace cobfree::test

#pragma once

#include "verify/terms.h"
#include "verify/verify.h"

namespace cobfree {

/// Null if the compiler takes `after` for the same as `before`. Else the reason, which is empty if they plainly differ.
/// Two terms of the same value may still be read differently, by how they are spelled and what stands beside them.
std::optional<std::string> whyDifferent(const Term& before, const Term& after, const AskSurroundings& foreign = {});

/// The test of `diff` and `merge`: the same, and written with the same letters and quotes.
bool isUnedited(const Term& before, const Term& after);

/// Whether `term` is a word whose letter case does not count, as far as its own member shows.
bool hasFreeCase(const Term& term);

}  // namespace cobfree

#pragma once

#include "member/verify/terms.h"
#include "member/verify/verify.h"

namespace cobfree {

/// Null if the compiler takes `after` for the same as `before`. Else the reason, which is empty if they plainly differ.
/// Two terms of the same value may still be read differently, by how they are spelled and what stands beside them.
std::optional<std::string> whyDifferent(const Term& before, const Term& after, const AskSurroundings& foreign = {});

/// The test of `diff` and `merge`: the same, and written with the same letters and quotes.
bool isUnedited(const Term& before, const Term& after);

/// Whether `term` is a word whose letter case does not count, as far as its own member shows.
bool hasFreeCase(const Term& term);

/// Compares the terms of two members in order. Each carries whether it is on a debugging line, so equal sequences are
/// equal with debugging lines on and off. The short way first looks whether the logical lines are the very same.
std::optional<Difference> comparePrograms(const Terms& original, const Terms& converted,
                                          const AskSurroundings& foreign = {}, Way way = Way::Shortest);

}  // namespace cobfree

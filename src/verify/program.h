#pragma once

#include "verify/terms.h"
#include "verify/verify.h"

namespace cobfree {

/// Compares the terms of two members in order. Each carries whether it is on a debugging line, so equal sequences are
/// equal with debugging lines on and off. The short way first looks whether the logical lines are the very same.
std::optional<Difference> comparePrograms(const Terms& original, const Terms& converted,
                                          const AskSurroundings& foreign = {}, Way way = Way::Shortest);

}  // namespace cobfree

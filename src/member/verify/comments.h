#pragma once

#include "member/verify/terms.h"
#include "member/verify/verify.h"

namespace cobfree {

/// Compares the texts of comments, comment-entries and listing statements in order, and the page ejects.
std::optional<Difference> compareComments(const Terms& original, const Terms& converted, Standard standard);

std::optional<Difference> compareIds(const Source& original, const Source& converted, Standard standard);

}  // namespace cobfree

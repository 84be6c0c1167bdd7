#pragma once

#include "verify/verify.h"

namespace cobfree {

/// The first way in which `result` is more than `original` with other blanks: it says something else, has other lines
/// or another structure, or a word has left its area.
std::optional<Difference> compareRespaced(const Source& original, const Source& result, const Settings& settings);

}  // namespace cobfree

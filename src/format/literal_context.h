#pragma once

#include <string>
#include <vector>

#include "format/words.h"

namespace cobfree {

/// Why `literal`, a word of the logical line that `literal.line` starts, would not mean the same as a concatenation;
/// empty if the member shows no reason. `wholeAfter` are the words after which the compiler takes none.
/// If `debuggingGoes`, statements on debugging lines become comments and do not count.
std::string whyNotConcatenated(const Source& source, const TextWord& literal,
                               const std::vector<std::string>& wholeAfter, bool debuggingGoes = false);

/// Whether all of `statement` is on debugging lines that the member does not make live.
bool isOffUnlessDebugging(const Source& source, const Statement& statement);

}  // namespace cobfree

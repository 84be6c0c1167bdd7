#pragma once

#include <string>
#include <vector>

#include "format/words.h"

namespace cobfree {

/// Why `literal`, a word of the logical line that `literal.line` starts, would not mean the same as a concatenation;
/// empty if the member shows no reason. `wholeAfter` are the words after which the compiler takes none.
std::string whyNotConcatenated(const Source& source, const TextWord& literal,
                               const std::vector<std::string>& wholeAfter);

}  // namespace cobfree

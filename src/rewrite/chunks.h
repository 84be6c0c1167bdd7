#pragma once

#include <string_view>
#include <vector>

#include "format/words.h"

namespace cobfree {

/// The parts of a logical line between which it may be broken: runs of words with no space outside literals. A picture
/// string is therefore never broken, no part starts with what would be an indicator at the start of a line, and a comma
/// stays with the sign after it.
std::vector<Span> chunksOf(std::string_view text, bool embedded);

/// The literals of a logical line.
std::vector<TextWord> literalsOf(const Source& source, std::size_t index);

/// The size of the start of `comment` to put on a line that has room for `fitting` bytes of it: whole words if
/// possible.
std::size_t commentCut(std::string_view comment, std::size_t fitting);

}  // namespace cobfree

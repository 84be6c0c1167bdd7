#pragma once

#include "cobol/syntax/source.h"

namespace cobfree {

/// A trial of a reading stops at so many.
constexpr std::size_t kMostSyntaxErrors = 64;

/// Leads `tokens` through the grammar, and gives up after `mostErrors`. A whole program begins at its first header and
/// must come to an end. A copybook or a passage may begin and end anywhere.
Structure parse(const Source& source, Tokens& tokens, std::size_t mostErrors = kNone,
                DebuggingLines debugging = DebuggingLines::AsCompiled);

/// Whether the lines from `index` to `lastLine` would make sense if what stands past the margin of the first were code.
bool makesSenseWidened(const Source& source, std::size_t index, std::size_t lastLine);

}  // namespace cobfree

#pragma once

#include "syntax/source.h"

// Places where the standard sees only a separator, but a compiler sees more.
namespace cobfree {

/// Whether a comma before `text` tells a new argument from an operator or a subscript: `MAX(A, - B)`, `MAX(A, (B))`.
inline bool isToldByComma(std::string_view text) {
  return text.starts_with('-') || text.starts_with('+') || text.starts_with('(');
}

/// Whether the logical line that line `index` starts ends in a comma, and the next line may start with such text.
bool endsInCommaBeforeSign(const Source& source, std::size_t index);
/// The same, or that comma stands inside parentheses, where a copybook or an edit may put such text after it.
bool endsInTellingComma(const Source& source, std::size_t index);

/// Whether anything follows the comma that ends the text of `line`, as GnuCOBOL sees it: only then does it count. Cards
/// lose their comments and trailing blanks first.
inline bool keepsFinalComma(const Line& line) { return line.format.isFree() && line.code.end < line.size; }

/// Whether `text` ends in the first word of DEBUGGING MODE.
bool endsInDebugging(std::string_view text);

/// Whether line `index` is free form, and its comment stands between DEBUGGING and MODE.
bool partsDebuggingModeByComment(const Source& source, std::size_t index);

/// Whether a COPY statement ends in the logical line that line `index` starts, and in the last program text before it.
bool endsCopy(const Source& source, std::size_t index);
bool followsCopy(const Source& source, std::size_t index);

}  // namespace cobfree

#pragma once

#include <string_view>
#include <utility>

#include "grammar/symbols.h"
#include "text/ascii.h"

// Where the tokens end that are more than a run of letters.
namespace cobfree {

/// IBM allows `#`, `@` and `$` in the names of programs and files.
constexpr bool isNameCharacter(char c) { return isWordCharacter(c) || c == '#' || c == '@' || c == '$'; }

/// The size of the tag at `at`, or 0. REPLACING fills it in:
///     :PREFIX:-NAME    |PREFIX|-NAME    (PREFIX)-NAME    NAME-'SUFFIX'
std::size_t tagSize(std::string_view text, std::size_t at);

/// The size of the unsigned number that `text` starts with: `1`, `1.5`, `1,5`, `1.5E+3`.
std::size_t numberSize(std::string_view text);

/// The sign of one or two characters that `first` and `second` start with, and its size.
std::pair<Symbol, std::size_t> signOf(char first, char second);

/// The size of the blanks and digits that `text` starts with, if a parenthesis follows them; else 0. Some compilers
/// take blanks in the count of a picture: `X( 2)`.
std::size_t blankCountSize(std::string_view text);

bool isPicture(std::string_view text);

}  // namespace cobfree

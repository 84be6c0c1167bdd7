#pragma once

#include <cstdint>
#include <string_view>

namespace cobfree {

/// What the content of a text says it is.
enum class Language : std::uint8_t {
  Cobol,
  Fragment,  ///< No word of COBOL, but laid out like it: a copybook if some COPY names it.
  Unknown,
  Jcl,
  Assembler,
  Bms,
  Pli,
  Rexx,
  Markup,
  Binary,
  Empty,
};

Language languageOf(std::string_view text);
std::string_view nameOf(Language language);

enum class Suffix : std::uint8_t { Cobol, Other, Undecided };

Suffix suffixOf(std::string_view path);

}  // namespace cobfree

#pragma once

#include <cstdint>
#include <string_view>

namespace cobfree {

/// What the content of a text says it is.
enum class Language : std::uint8_t {
  Cobol,
  Fragment,  ///< No word of COBOL, but laid out like it: a copybook if some COPY names it.
  Unknown,
  Prose,  ///< It opens with sentences, and only mentions COBOL.
  Listing,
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
/// Whether a third of the lines at the start of `text`, comments aside, open as lines of COBOL do.
bool isMostlyCobol(std::string_view text);
std::string_view nameOf(Language language);

enum class Suffix : std::uint8_t { Cobol, Other, Undecided };

Suffix suffixOf(std::string_view path);

}  // namespace cobfree

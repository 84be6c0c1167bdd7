#pragma once

#include <cstdint>
#include <string_view>

namespace cobfree {

/// What a file holds.
enum class Language : std::uint8_t {
  Cobol,
  Text,
  Listing,
  Jcl,
  Assembler,
  Bms,
  Pli,
  Rexx,
  Script,
  Binary,
  Empty,
  Easytrieve,
  Dds,
  SortCards
};

/// The language whose signature the first lines of `text` show; else `Text`. Whether that is COBOL is for the grammar.
Language signatureOf(std::string_view text);
std::string_view nameOf(Language language);

enum class Suffix : std::uint8_t { Cobol, Other, Undecided };

Suffix suffixOf(std::string_view path);

}  // namespace cobfree

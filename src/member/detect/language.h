#pragma once

#include <cstdint>
#include <set>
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

/// The letters in column 7 with which a site may switch lines off. Empty unless they stand on more than one and fewer
/// than half of the lines of what is plainly fixed form, so that taking them for comments can never do away with a
/// program.
std::set<char> siteIndicatorsIn(std::string_view text);

}  // namespace cobfree

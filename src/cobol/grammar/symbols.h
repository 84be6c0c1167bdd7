#pragma once

#include <bit>
#include <bitset>
#include <cstdint>
#include <string_view>

#include "base/text/scans.h"

namespace cobfree {

/// What a token is to the grammar. The words that the rules spell out are numbered from `FirstWord` on.
enum class Symbol : std::uint16_t {
  Junk,    ///< No COBOL has it.
  Opaque,  ///< The parser's stand-in for text that is not seen: a COPY, or words that a REPLACE replaces.
  Name,
  Tag,  ///< `:P:`, which REPLACING fills in.
  Number,
  Level,         ///< A number that may be a level number.
  OpeningLevel,  ///< One that starts its line, before a name.
  Literal,
  OpenLiteral,  ///< Its line ends before its closing quote.
  Picture,
  Exec,
  Directive,    ///< A whole line for the preprocessor or a library system.
  Comment,      ///< From `*>` to the end of the line.
  SqlComment,   ///< From `--` to the end of the line.
  CommentWord,  ///< A word between `/*` and `*/` in SQL, or one of these.
  Delimiter,    ///< `==`
  Comma,
  Semicolon,
  Group,  ///< An opening parenthesis; to the rules, all up to its partner.
  Close,
  Period,
  Plus,
  Minus,
  Times,
  Divided,
  Power,
  Caret,
  Equal,
  Less,
  Greater,
  NotGreater,
  NotLess,
  Unequal,
  Ampersand,
  Colon,
  Colons,
  FirstWord,
};

constexpr std::size_t kMostSymbols = 1024;
using SymbolSet = std::bitset<kMostSymbols>;

constexpr std::size_t indexOf(Symbol symbol) { return static_cast<std::size_t>(symbol); }

/// The words that the code itself refers to. They get the first numbers, so that `"COPY"_word` is a constant. A word
/// that is not listed here does not compile.
constexpr std::string_view kNamedWords =
    "ACCEPT AFTER ALL AS ASSIGN AT BACKGROUND-COLOR BEFORE BY CALL CLASS COPY DATA DEBUGGING DECIMAL-POINT "
    "DECLARATIVES DISPLAY DIVISION ELSE END END-EXEC END-OF-PAGE EOP ERROR ESCAPE EVALUATE EXCEPTION EXEC EXIT "
    "EXTERNAL FILLER FOREGROUND-COLOR FOREVER FROM FUNCTION GO GOBACK ID IDENTIFICATION IF IN INTO INVALID IS JSON "
    "LENGTH METHOD MODE NO NOT OCCURS OF ON OTHER OTHERWISE OVERFLOW PERFORM PIC PICTURE PROCEDURE PROGRAM REDEFINES "
    "REPLACE REPOSITORY SEARCH SECTION SELECT SIZE STOP TEST THEN THREAD TIMES USING WHEN WITH XML";

consteval Symbol operator""_word(const char* text, std::size_t size) {
  std::size_t symbol = indexOf(Symbol::FirstWord);
  for (std::string_view rest = kNamedWords; takeField(rest) != std::string_view(text, size);) ++symbol;
  return static_cast<Symbol>(symbol);
}

/// Stands for a word in any letter case.
using WordHash = std::uint64_t;
/// The word is the first `size` bytes of `text`. The more follows it, the faster this is.
inline WordHash hashOf(std::string_view text, std::size_t size) {
  WordHash hash = 0;
  std::size_t at = 0;
  do {
    const auto [low, high] = loadSixteen(text.substr(at), std::min<std::size_t>(size - at, 16));
    hash = std::rotl((hash + low) * 0x9E3779B97F4A7C15U, 29) + high * 0xC2B2AE3D27D4EB4FU;
  } while ((at += 16) < size);
  return hash;
}

inline WordHash hashOf(std::string_view word) { return hashOf(word, word.size()); }

}  // namespace cobfree

#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "grammar/symbols.h"

namespace cobfree {

/// The right side of a rule, or a part of it.
struct Pattern {
  enum class Kind : std::uint8_t { Tokens, Rule, Sequence, Choice, Optional, Repeated, Parted, Beginning };

  Kind kind = Kind::Sequence;
  std::vector<Pattern> parts = {};
  std::string_view rule = {};
  SymbolSet symbols = {};
  bool takesName = false;  ///< And so every word that is not reserved.
  std::uint16_t marks = 0;
};

struct Rules {
  std::map<std::string_view, Pattern> patterns;
  std::vector<std::string_view> spellings;  ///< Of the words, by symbol.

  /// The words that the choices of `rule` start with, as far as they spell them out.
  [[nodiscard]] SymbolSet wordsOf(std::string_view rule) const;
};

/// Reads rules in the notation of `cobol.grammar`. Throws std::logic_error, with the line, if it breaks the notation.
Rules readRules(std::string_view text);

}  // namespace cobfree

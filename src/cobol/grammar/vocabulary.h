#pragma once

#include <array>
#include <vector>

#include "cobol/grammar/grammar.h"

namespace cobfree {

/// The text of `cobol.grammar` and `cobol.words`, read.
const Rules& cobolRules();

/// The conditional phrases. Each also has a negative form.
enum class Phrase : std::uint8_t { AtEnd, EndOfPage, InvalidKey, SizeError, Overflow, Exception, NoData };

/// The words of the rules, and the lists of `cobol.words`, which says what each is for.
struct Vocabulary {
  explicit Vocabulary(const Rules& rules);

  /// `Symbol::Name` for a word that no rule or list spells out.
  [[nodiscard]] Symbol symbolOf(WordHash word) const {
    const Symbol symbol = slots[slotOf(word)];
    return hashes[indexOf(symbol)] == word ? symbol : Symbol::Name;
  }
  [[nodiscard]] std::size_t slotOf(WordHash word) const { return word * multiplier >> (64 - kSlotBits); }

  // A perfect hash table: the multiplier gives each word a slot of its own.
  static constexpr unsigned kSlotBits = 14;
  WordHash multiplier = 1;
  std::array<Symbol, 1U << kSlotBits> slots{};
  std::array<WordHash, kMostSymbols> hashes{1};

  SymbolSet reserved;
  SymbolSet keywords;    ///< The reserved ones, the words of clauses, and the familiar ones.
  SymbolSet cased;       ///< Those and the rare ones.
  SymbolSet plainNames;  ///< `Symbol::Name`, and the words that mean nothing to a rule.
  SymbolSet verbs;       ///< The reserved words that start a statement.
  SymbolSet laterVerbs;
  SymbolSet lineOpeners;
  SymbolSet unitHeaders;
  SymbolSet levelIndicators;
  SymbolSet needsOperand;
  SymbolSet devices;
  std::vector<SymbolSet> verbsOfPhrase;
  std::vector<Symbol> verbOfTerminator;  ///< By symbol.
};

inline const Vocabulary& vocabulary() {
  static const Vocabulary one(cobolRules());
  return one;
}

// The same for the text of a word, in any letter case.

/// A word of COBOL-85, or a common later one.
bool isKeyword(std::string_view word);
/// A word or sign after which no statement or clause can end.
bool needsOperand(std::string_view word);
/// A word that starts a statement, a branch of one, or its scope terminator.
bool isVerb(std::string_view word);
/// A word that commonly starts a line of COBOL: a verb, a header, a clause or a scope terminator.
bool startsCobolLine(std::string_view word);
/// PROGRAM-ID, FUNCTION-ID and their like.
bool isUnitHeader(std::string_view word);
/// Whether `text` starts with a division header, a section header of the data division, or PROGRAM-ID or its like.
bool startsHeader(std::string_view text);

// Words that never reach the grammar.

/// AUTHOR, REMARKS and the other paragraphs that hold a comment-entry.
bool isEntryHeader(std::string_view word);
/// CBL, PROCESS and @OPTIONS.
bool isOptionWord(std::string_view word);
/// EJECT, SKIP1 to SKIP3 and TITLE.
bool isListingWord(std::string_view word);
/// The letters that may stand before the quote of a literal.
bool isLiteralPrefix(std::string_view word);
bool isLevelNumber(std::string_view word);
/// The commonest words after EXEC. Any other that is no keyword counts if an END-EXEC follows.
bool isEmbeddedLanguage(std::string_view word);
bool isIntrinsicFunction(std::string_view word);

}  // namespace cobfree

#pragma once

#include <deque>
#include <map>
#include <string_view>
#include <vector>

#include "cobol/grammar/symbols.h"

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

/// What a rule says of a token that it takes. In the rules, a mark follows a token after `@`. After a rule or a group,
/// it holds for the tokens that this starts with.
enum Mark : std::uint16_t {
  kHeader = 1,         ///< It shows that a header has begun.
  kSecondWord = 2,     ///< That header began with the token before.
  kEntry = 4,          ///< It is the level number of an entry.
  kStatement = 8,      ///< It opens a statement.
  kBranch = 16,        ///< It opens ELSE, WHEN or a conditional phrase.
  kCloses = 32,        ///< It is a scope terminator.
  kPart = 64,          ///< It belongs to this statement, although it could open another.
  kProof = 128,        ///< Hardly any other language has this.
  kPrecompiled = 256,  ///< Only a precompiler takes this.
};

/// The rules of `cobol.grammar` as a network of nodes. No rule may use itself, so nesting is left to the reader of the
/// grammar, which pairs parentheses and scopes.
struct Grammar {
  using NodeId = std::uint32_t;
  static constexpr NodeId kEnd = 0;

  /// It takes one token and leads to `next`, or takes none and leads to both `next` and `other`.
  struct Node {
    const SymbolSet* takes = nullptr;
    NodeId next = kEnd;
    NodeId other = kEnd;
    std::uint16_t marks = 0;
  };

  /// Throws std::logic_error if a rule is missing or uses itself.
  explicit Grammar(const Rules& rules);

  std::vector<Node> nodes;
  NodeId member = kEnd;
  NodeId parenthesised = kEnd;
  NodeId statement = kEnd;
  std::vector<NodeId> beginnings;  ///< Where the rules have `^`.
  std::size_t symbols = 0;
  std::deque<SymbolSet> sets;
};

const Grammar& cobolGrammar();

}  // namespace cobfree

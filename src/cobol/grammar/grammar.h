#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <memory>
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

/// Follows all choices of the grammar at once. A state is the set of nodes that may take the next token. Each step from
/// a state is worked out when it is first needed and then looked up, so a token costs one look-up.
class Automaton {
 public:
  using State = std::uint32_t;
  static constexpr State kStuck = 0;
  static constexpr State kMember = 1;
  static constexpr State kParenthesised = 2;
  static constexpr State kBeginning = 3;  ///< Of any header, entry or statement.
  static constexpr State kOneStatement = 4;
  static constexpr State kAnywhere = 5;

  /// The marks of the token that led to a state: those that some of the choices gave it, and those that all did.
  struct Marks {
    std::uint16_t some = 0;
    std::uint16_t all = 0;

    auto operator<=>(const Marks&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  explicit Automaton(const Grammar& grammar);

  State step(State from, Symbol symbol) {
    const State known = steps_[from * width_ + indexOf(symbol)];
    return known != kNotYet ? known : workOut(from, symbol);
  }
  [[nodiscard]] Marks marksOf(State state) const { return marks_[state]; }
  State either(State one, State other);

  /// Odd text can lead to ever more states. If there are many, this forgets all but the named ones and `kept`.
  [[nodiscard]] bool isCrowded() const { return marks_.size() > kManyStates; }
  void forget(std::vector<State>& kept);

 private:
  using Nodes = std::vector<Grammar::NodeId>;
  using Key = std::pair<Marks, Nodes>;
  /// On big-endian machines, the library of GCC 12 compares only the first bytes of two such vectors with `<`.
  struct KeyOrder {
    bool operator()(const Key& a, const Key& b) const {
      return a.first != b.first ? a.first < b.first
                                : std::ranges::lexicographical_compare(a.second, b.second, std::less());
    }
  };
  static constexpr std::uint16_t kNotYet = UINT16_MAX;
  static constexpr std::size_t kManyStates = 4096;

  void addNamedStates();
  State workOut(State from, Symbol symbol);
  /// The state of the nodes that `open` lead to without a token.
  State stateOf(Nodes open, Marks marks);

  const Grammar& grammar_;
  std::size_t width_;
  std::vector<std::uint16_t> steps_;
  std::vector<Marks> marks_;
  std::vector<const Nodes*> nodes_;
  std::map<Key, State, KeyOrder> states_;
  std::map<std::pair<State, State>, State> unions_;
  std::vector<std::uint32_t> seenAt_;  ///< For each node, the last search that reached it.
  std::uint32_t searches_ = 0;
};

/// An automaton of `cobolGrammar` for one thread's use. What it has worked out serves the next borrower.
struct GiveBack {
  void operator()(Automaton* automaton) const;
};
std::unique_ptr<Automaton, GiveBack> borrowAutomaton();

}  // namespace cobfree

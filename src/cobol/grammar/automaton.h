#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "cobol/grammar/grammar.h"

namespace cobfree {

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

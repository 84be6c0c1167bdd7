#include <cassert>
#include <exception>
#include <mutex>
#include <numeric>
#include <utility>

#include "cobol/grammar/grammar.h"

namespace cobfree {
namespace {

struct Shelf {
  std::mutex mutex;
  std::vector<std::unique_ptr<Automaton>> idle;
};

Shelf& shelf() {
  static Shelf one;
  return one;
}

}  // namespace

Automaton::Automaton(const Grammar& grammar)
    : grammar_(grammar), width_(grammar.symbols), seenAt_(grammar.nodes.size()) {
  addNamedStates();
}

void Automaton::addNamedStates() {
  Nodes all(grammar_.nodes.size());
  std::iota(all.begin(), all.end(), 0);
  for (const Nodes& start : {Nodes(), Nodes{grammar_.member}, Nodes{grammar_.parenthesised}, grammar_.beginnings,
                             Nodes{grammar_.statement}, all})
    stateOf(start, {});
  assert(marks_.size() == kAnywhere + 1);
}

Automaton::State Automaton::stateOf(Nodes open, Marks marks) {
  // A bit for each node, so that the takers come out in order. A state may have thousands.
  std::vector<std::uint64_t> isTaker(grammar_.nodes.size() / 64 + 1);
  for (++searches_; !open.empty();) {
    const Grammar::NodeId id = open.back();
    open.pop_back();
    if (id == Grammar::kEnd || std::exchange(seenAt_[id], searches_) == searches_) continue;
    if (const Grammar::Node& node = grammar_.nodes[id]; node.takes != nullptr) {
      isTaker[id / 64] |= std::uint64_t{1} << id % 64;
    } else {
      open.push_back(node.next);
      open.push_back(node.other);
    }
  }
  Nodes takers;
  for (std::size_t word = 0; word < isTaker.size(); ++word) {
    for (std::uint64_t bits = isTaker[word]; bits != 0; bits &= bits - 1)
      takers.push_back(static_cast<Grammar::NodeId>(64 * word) + static_cast<Grammar::NodeId>(std::countr_zero(bits)));
  }
  const auto [entry, added] = states_.try_emplace({marks, std::move(takers)}, static_cast<State>(marks_.size()));
  if (added) {
    assert(marks_.size() < kNotYet);
    marks_.push_back(marks);
    nodes_.push_back(&entry->first.second);
    steps_.resize(steps_.size() + width_, kNotYet);
  }
  return entry->second;
}

Automaton::State Automaton::workOut(State from, Symbol symbol) {
  Nodes next;
  Marks marks{.all = UINT16_MAX};
  for (const Grammar::NodeId id : *nodes_[from]) {
    const Grammar::Node& node = grammar_.nodes[id];
    if (!(*node.takes)[indexOf(symbol)]) continue;
    next.push_back(node.next);
    marks.some |= node.marks;
    marks.all &= node.marks;
  }
  // A closing parenthesis ends its rule. Where that leads is for the reader of the grammar to know.
  const State to = next.empty() ? kStuck : symbol == Symbol::Close ? kAnywhere : stateOf(std::move(next), marks);
  steps_[from * width_ + indexOf(symbol)] = static_cast<std::uint16_t>(to);
  return to;
}

Automaton::State Automaton::either(State one, State other) {
  State& known = unions_[{one, other}];
  if (known != kStuck) return known;
  Nodes both = *nodes_[one];
  both.insert(both.end(), nodes_[other]->begin(), nodes_[other]->end());
  return known = stateOf(std::move(both), {});
}

void Automaton::forget(std::vector<State>& kept) {
  const auto old = std::exchange(states_, {});
  const auto oldNodes = std::exchange(nodes_, {});
  const auto oldMarks = std::exchange(marks_, {});
  steps_.clear();
  unions_.clear();
  addNamedStates();
  for (State& state : kept) state = stateOf(*oldNodes[state], oldMarks[state]);
}

void GiveBack::operator()(Automaton* automaton) const {
  std::unique_ptr<Automaton> owned(automaton);
  // One that ran out of memory may be half updated.
  if (std::uncaught_exceptions() > 0) return;
  const std::scoped_lock lock(shelf().mutex);
  shelf().idle.push_back(std::move(owned));
}

std::unique_ptr<Automaton, GiveBack> borrowAutomaton() {
  std::unique_ptr<Automaton> automaton;
  if (const std::scoped_lock lock(shelf().mutex); !shelf().idle.empty()) {
    automaton = std::move(shelf().idle.back());
    shelf().idle.pop_back();
  }
  if (!automaton) automaton = std::make_unique<Automaton>(cobolGrammar());
  return std::unique_ptr<Automaton, GiveBack>(automaton.release());
}

}  // namespace cobfree

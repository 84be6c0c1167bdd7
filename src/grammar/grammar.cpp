#include "grammar/grammar.h"

#include <fmt/format.h>

#include <map>
#include <stdexcept>
#include <unordered_map>

#include "grammar/vocabulary.h"

namespace cobfree {
namespace {

using NodeId = Grammar::NodeId;

/// Makes the nodes of a pattern, from its end to its start.
class NodeMaker {
 public:
  NodeMaker(const Rules& rules, Grammar& grammar) : rules_(rules), grammar_(grammar) {
    const SymbolSet reserved = rules.wordsOf("reserved");
    for (std::size_t symbol = indexOf(Symbol::FirstWord); symbol < rules.spellings.size(); ++symbol)
      names_[symbol] = !reserved[symbol];
    names_.set(indexOf(Symbol::Tag));
  }

  /// The node at which `rule` starts, if it leads on to `next`.
  NodeId make(std::string_view rule, NodeId next) {
    constexpr std::size_t kDeepestRule = 32;
    const auto found = rules_.patterns.find(rule);
    if (found == rules_.patterns.end()) throw std::logic_error(fmt::format("the grammar has no rule {}", rule));
    if (const auto known = made_.find({&found->second, next}); known != made_.end()) return known->second;
    if (++depth_ > kDeepestRule) throw std::logic_error(fmt::format("the rule {} uses itself", rule));
    const NodeId start = make(found->second, next);
    --depth_;
    return made_[{&found->second, next}] = start;
  }

 private:
  NodeId add(const Grammar::Node& node) {
    grammar_.nodes.push_back(node);
    return static_cast<NodeId>(grammar_.nodes.size() - 1);
  }

  NodeId either(NodeId one, NodeId other) { return add({.next = one, .other = other}); }

  const SymbolSet* setOf(const Pattern& tokens) {
    const SymbolSet*& set = sets_[&tokens];
    if (set == nullptr) set = &grammar_.sets.emplace_back(tokens.takesName ? tokens.symbols | names_ : tokens.symbols);
    return set;
  }

  NodeId make(const Pattern& pattern, NodeId next) {
    const NodeId start = makeUnmarked(pattern, next);
    if (pattern.marks != 0) markFirstTokens(start, pattern.marks, next);
    return start;
  }

  /// A marked pattern takes at least one token, so this meets no loop on its way to them.
  void markFirstTokens(NodeId start, std::uint16_t marks, NodeId next) {
    if (start == next) throw std::logic_error("a mark follows something that may be empty");
    if (Grammar::Node& node = grammar_.nodes[start]; node.takes != nullptr) {
      node.marks |= marks;
    } else {
      markFirstTokens(node.next, marks, next);
      markFirstTokens(node.other, marks, next);
    }
  }

  NodeId makeUnmarked(const Pattern& pattern, NodeId next) {
    using enum Pattern::Kind;
    switch (pattern.kind) {
      case Tokens:
        return add({.takes = setOf(pattern), .next = next});
      case Rule:
        return make(pattern.rule, next);
      case Sequence:
        for (std::size_t part = pattern.parts.size(); part-- > 0;) next = make(pattern.parts[part], next);
        return next;
      case Choice: {
        NodeId start = make(pattern.parts[0], next);
        for (std::size_t part = 1; part < pattern.parts.size(); ++part)
          start = either(make(pattern.parts[part], next), start);
        return start;
      }
      case Optional:
        return either(make(pattern.parts[0], next), next);
      case Beginning:
        grammar_.beginnings.push_back(next);
        return next;
      case Repeated:
      case Parted:
        break;
    }
    const NodeId after = either(Grammar::kEnd, next);
    const NodeId start = make(pattern.parts[0], after);
    const NodeId again = pattern.kind == Parted ? make(pattern.parts[1], start) : start;
    grammar_.nodes[after].next = again;
    return start;
  }

  const Rules& rules_;
  Grammar& grammar_;
  SymbolSet names_;
  std::map<std::pair<const Pattern*, NodeId>, NodeId> made_;
  std::unordered_map<const Pattern*, const SymbolSet*> sets_;
  std::size_t depth_ = 0;
};

}  // namespace

Grammar::Grammar(const Rules& rules) : nodes(1), symbols(rules.spellings.size()) {
  NodeMaker maker(rules, *this);
  member = maker.make("member", kEnd);
  parenthesised = maker.make("parenthesised", kEnd);
  statement = maker.make("one-statement", kEnd);
}

const Grammar& cobolGrammar() {
  static const Grammar grammar(cobolRules());
  return grammar;
}

}  // namespace cobfree

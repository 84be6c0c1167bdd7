#include "cobol/grammar/grammar.h"

#include <fmt/format.h>

#include <stdexcept>
#include <unordered_map>

#include "cobol/grammar/vocabulary.h"

namespace cobfree {
namespace {

using Spelled = std::pair<std::string_view, Symbol>;

constexpr auto kClasses = [] {
  using enum Symbol;
  return std::to_array<Spelled>({{"<name>", Name},       {"<tag>", Tag},         {"<number>", Number},
                                 {"<number>", Level},    {"<level>", Level},     {"<level>", OpeningLevel},
                                 {"<literal>", Literal}, {"<picture>", Picture}, {"<exec>", Exec},
                                 {"<group>", Group},     {"')'", Close},         {"'.'", Period},
                                 {"'+'", Plus},          {"'-'", Minus},         {"'*'", Times},
                                 {"'/'", Divided},       {"'**'", Power},        {"'^'", Caret},
                                 {"'='", Equal},         {"'<'", Less},          {"'>'", Greater},
                                 {"'<='", NotGreater},   {"'>='", NotLess},      {"'<>'", Unequal},
                                 {"'&'", Ampersand},     {"':'", Colon},         {"'::'", Colons}});
}();

constexpr auto kMarkNames = std::to_array<std::pair<std::string_view, Mark>>({{"header", kHeader},
                                                                              {"second", kSecondWord},
                                                                              {"entry", kEntry},
                                                                              {"statement", kStatement},
                                                                              {"branch", kBranch},
                                                                              {"closes", kCloses},
                                                                              {"part", kPart},
                                                                              {"proof", kProof},
                                                                              {"precompiled", kPrecompiled}});

class RuleReader {
 public:
  explicit RuleReader(std::string_view text) : text_(text) {
    rules_.spellings.resize(indexOf(Symbol::FirstWord));
    for (std::string_view rest = kNamedWords; !rest.empty();) symbolOf(takeField(rest));
  }

  Rules run() && {
    for (skipBlanks(); at_ < text_.size(); skipBlanks()) {
      const std::string_view name = takeWord();
      const bool adds = accept("|=");
      if (name.empty() || (!adds && !accept("="))) fail("a rule starts with its name and = or |=");
      if (adds != rules_.patterns.contains(name)) fail("a rule is defined once with =, and added to with |=");
      Pattern& choice = rules_.patterns.try_emplace(name, Pattern{Pattern::Kind::Choice}).first->second;
      readChoices(choice);
    }
    return std::move(rules_);
  }

 private:
  [[noreturn]] void fail(std::string_view fault) const {
    throw std::logic_error(
        fmt::format("line {} of the grammar: {}", std::ranges::count(text_.substr(0, at_), '\n') + 1, fault));
  }

  void skipBlanks() {
    while (at_ < text_.size() && contains(" \n#", text_[at_]))
      at_ = text_[at_] == '#' ? std::min(text_.find('\n', at_), text_.size()) : at_ + 1;
  }

  /// A rule ends where the next one starts, in column 1.
  bool atEndOfRule() {
    skipBlanks();
    return at_ == text_.size() || text_[at_ - 1] == '\n';
  }

  bool accept(std::string_view sign) {
    if (atEndOfRule() || !text_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  std::string_view takeWord() {
    const std::string_view word = leadingWord(text_.substr(at_));
    at_ += word.size();
    return word;
  }

  /// Choices of one token each become one set of tokens.
  void readChoices(Pattern& choice) {
    do {
      Pattern one = readSequence();
      const auto like = std::ranges::find_if(choice.parts, [&](const Pattern& part) {
        return part.kind == Pattern::Kind::Tokens && one.kind == part.kind && one.marks == part.marks;
      });
      if (like == choice.parts.end()) {
        choice.parts.push_back(std::move(one));
      } else {
        like->symbols |= one.symbols;
        like->takesName = like->takesName || one.takesName;
      }
    } while (accept("|"));
  }

  Pattern readSequence() {
    Pattern sequence;
    while (!atEndOfRule() && !contains("|)]", text_[at_])) {
      Pattern part = readRepeated();
      if (accept("%")) part = {Pattern::Kind::Parted, {std::move(part), readRepeated()}};
      sequence.parts.push_back(std::move(part));
    }
    if (sequence.parts.empty()) fail("a choice is empty");
    return sequence.parts.size() == 1 ? std::move(sequence.parts[0]) : std::move(sequence);
  }

  static Pattern around(Pattern::Kind kind, Pattern part) {
    Pattern whole{kind};
    whole.parts.push_back(std::move(part));
    return whole;
  }

  Pattern readRepeated() {
    Pattern part = readPart();
    while (accept("@")) {
      const auto* const mark = std::ranges::find(kMarkNames, takeWord(), &std::pair<std::string_view, Mark>::first);
      if (mark == kMarkNames.end()) fail("this is no mark");
      part.marks |= mark->second;
    }
    if (accept("+")) return around(Pattern::Kind::Repeated, std::move(part));
    if (accept("*")) return around(Pattern::Kind::Optional, around(Pattern::Kind::Repeated, std::move(part)));
    return part;
  }

  Pattern readEnclosed(std::string_view close) {
    Pattern choice{Pattern::Kind::Choice};
    readChoices(choice);
    if (!accept(close)) fail(fmt::format("{} is missing", close));
    return choice.parts.size() == 1 ? std::move(choice.parts[0]) : std::move(choice);
  }

  Pattern readPart() {
    if (accept("(")) return readEnclosed(")");
    if (accept("[")) return around(Pattern::Kind::Optional, readEnclosed("]"));
    if (accept("^")) return {Pattern::Kind::Beginning};
    Pattern tokens{Pattern::Kind::Tokens};
    if (const std::string_view word = takeWord(); !word.empty()) {
      if (isLower(word[0])) return {.kind = Pattern::Kind::Rule, .rule = word};
      tokens.symbols.set(symbolOf(word));
      return tokens;
    }
    std::size_t size = 0;
    for (const auto& [spelling, symbol] : kClasses) {
      if (!text_.substr(at_).starts_with(spelling)) continue;
      tokens.symbols.set(indexOf(symbol));
      size = spelling.size();
    }
    if (size == 0) fail("this is no word, sign or class");
    at_ += size;
    tokens.takesName = tokens.symbols[indexOf(Symbol::Name)];
    return tokens;
  }

  std::size_t symbolOf(std::string_view word) {
    std::size_t& symbol = symbols_[word];
    if (symbol != 0) return symbol;
    if (rules_.spellings.size() == kMostSymbols) fail("there are too many words; raise kMostSymbols");
    symbol = rules_.spellings.size();
    rules_.spellings.push_back(word);
    return symbol;
  }

  std::string_view text_;
  std::size_t at_ = 0;
  Rules rules_;
  std::map<std::string_view, std::size_t> symbols_;
};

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

SymbolSet Rules::wordsOf(std::string_view rule) const {
  SymbolSet first;
  for (const Pattern& one : patterns.at(rule).parts) first |= one.parts.empty() ? one.symbols : one.parts[0].symbols;
  return first;
}

Rules readRules(std::string_view text) { return RuleReader(text).run(); }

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

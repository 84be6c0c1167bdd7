#include "compare/merge_steps.h"

namespace cobfree {
namespace {

/// The words of node `index` that belong to none of its children, without periods and separators.
std::vector<std::string> ownWordsOf(const Source& source, std::size_t index) {
  const std::vector<Node>& nodes = source.structure(DebuggingLines::All).nodes;
  const std::size_t end = index + 1 < nodes.size() ? std::min(nodes[index].tokens.end, nodes[index + 1].tokens.begin)
                                                   : nodes[index].tokens.end;
  std::vector<std::string> words;
  for (std::size_t at = nodes[index].tokens.begin; at < end; ++at) {
    const Token& token = source.tokens()[at];
    if (token.isSeparator() || token.is(Symbol::Period) || token.is(Symbol::Directive)) continue;
    words.push_back(token.isLiteral() ? '"' + source.valueOf(token) : upperCase(source.textOf(token)));
  }
  return words;
}

/// The sections and paragraphs of one program, and the ranges that it performs.
struct Procedures {
  std::vector<std::pair<std::string, NodeKind>> headers;
  std::set<std::pair<std::string, std::string>> ranges;

  void addRangesTo(ProgramNames& names, const std::string& unit) const {
    std::map<std::string_view, std::size_t> firsts;
    for (std::size_t at = 0; at < headers.size(); ++at) firsts.try_emplace(headers[at].first, at);
    for (const auto& [first, last] : ranges) {
      std::vector<std::string>& run =
          names.ranges[fmt::format("{} THRU {}{}", first, last, unit.empty() ? "" : " of " + unit)];
      if (!firsts.contains(first) || !firsts.contains(last)) continue;
      // A range that ends before it begins runs on to the end of the program.
      std::size_t end = firsts[last] < firsts[first] ? headers.size() : firsts[last] + 1;
      while (headers[firsts[last]].second == NodeKind::Section && end < headers.size() &&
             headers[end].second == NodeKind::Paragraph)
        ++end;
      for (std::size_t at = firsts[first]; at < end; ++at) run.push_back(headers[at].first);
    }
  }
};

/// A statement, a branch or a terminator; or a header, which only helps to pair the others.
struct Item {
  std::uint64_t key = 0;
  std::uint64_t verb = 0;
  std::size_t line = 0;
  /// The items around it, and the last NEXT SENTENCE before it in its sentence.
  std::vector<std::size_t> governors = {};
  bool shapesScopes = false;  ///< It is a branch, a terminator or a NEXT SENTENCE.
  bool endsSentence = false;
};

std::vector<Item> itemsOf(const Source& source) {
  const std::vector<Node>& nodes = source.structure(DebuggingLines::All).nodes;
  std::vector<Item> items;
  std::vector<std::size_t> itemOfNode(nodes.size(), kNone);
  std::size_t jump = kNone;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    if (node.kind <= NodeKind::Sentence) {
      jump = kNone;
      if (!items.empty()) items.back().endsSentence = true;
    }
    const std::vector<std::string> words =
        node.kind == NodeKind::Sentence ? std::vector<std::string>() : ownWordsOf(source, index);
    if (words.empty()) continue;
    Item item{0, digestOf(words[0]).low, source.tokens()[node.tokens.begin].line() + std::size_t{1}};
    for (const std::string& word : words) item.key = digestOf(word, item.key).low;
    for (NodeIndex outer = node.parent; outer != kNoNode && nodes[outer].kind > NodeKind::Sentence;
         outer = nodes[outer].parent) {
      if (itemOfNode[outer] != kNone) item.governors.push_back(itemOfNode[outer]);
    }
    if (jump != kNone) item.governors.push_back(jump);
    const bool jumps = node.kind == NodeKind::Statement && words[0] == "NEXT";
    if (jumps) jump = items.size();
    item.shapesScopes = jumps || node.kind == NodeKind::Branch || node.kind == NodeKind::Terminator;
    itemOfNode[index] = items.size();
    items.push_back(std::move(item));
  }
  if (!items.empty()) items.back().endsSentence = true;
  return items;
}

/// For each of `from`, the one of `to` that it is, or npos. Items with the same words are paired first, and between
/// those the ones with the same verb.
class ItemPairs {
 public:
  ItemPairs(const std::vector<Item>& from, const std::vector<Item>& to)
      : from_(from), to_(to), partners_(from.size(), kNone) {
    pair({0, from.size()}, {0, to.size()}, 0);
  }
  std::vector<std::size_t> partners() && { return std::move(partners_); }

 private:
  void pair(Span own, Span others, int pass) {
    constexpr int kPasses = 3;
    if (own.empty() || others.empty() || pass == kPasses) return;
    const auto keysOf = [&](const std::vector<Item>& items, Span span) {
      std::vector<std::uint64_t> keys;
      for (const Item& item : std::span(items).subspan(span.begin, span.size()))
        keys.push_back(pass + 1 < kPasses ? item.key : item.verb);
      return keys;
    };
    std::vector<Match> matches =
        (pass == 0 ? uniqueMatches : matchesByFewestEdits)(keysOf(from_, own), keysOf(to_, others));
    matches.push_back({own.size(), others.size(), 0});
    Match done;
    for (const Match& match : matches) {
      pair({own.begin + done.from, own.begin + match.from}, {others.begin + done.to, others.begin + match.to},
           pass + 1);
      for (std::size_t at = 0; at < match.size; ++at)
        partners_[own.begin + match.from + at] = others.begin + match.to + at;
      done = {match.from + match.size, match.to + match.size, 0};
    }
  }

  const std::vector<Item>& from_;
  const std::vector<Item>& to_;
  std::vector<std::size_t> partners_;
};

/// One of the three texts, seen from the result, whose numbers all items go by.
class ScopesOfText {
 public:
  ScopesOfText(const Source& source, const std::vector<Item>& result)
      : items_(itemsOf(source)), own_(ItemPairs(result, items_).partners()), numbers_(items_.size(), kNone) {
    for (std::size_t number = 0; number < own_.size(); ++number) {
      if (has(number)) numbers_[own_[number]] = number;
    }
  }

  [[nodiscard]] bool has(std::size_t number) const { return own_[number] != kNone; }
  [[nodiscard]] const Item& item(std::size_t number) const { return items_[own_[number]]; }
  [[nodiscard]] std::set<std::size_t> governorsOf(std::size_t number) const {
    std::set<std::size_t> governors;
    for (const std::size_t own : has(number) ? std::span(item(number).governors) : std::span<const std::size_t>())
      governors.insert(numbers_[own]);
    governors.erase(kNone);
    return governors;
  }

 private:
  std::vector<Item> items_;
  std::vector<std::size_t> own_;
  std::vector<std::size_t> numbers_;
};

class ScopeCheck {
 public:
  ScopeCheck(const std::array<const Source*, 3>& texts, const Source& result)
      : result_(itemsOf(result)),
        base_(*texts[0], result_),
        sides_{ScopesOfText(*texts[1], result_), ScopesOfText(*texts[2], result_)} {}

  /// The first item that is in doubt; null if there is none.
  [[nodiscard]] const Item* run() const {
    for (std::size_t number = 0; number < result_.size(); ++number) {
      const std::set<std::size_t> actual(result_[number].governors.begin(), result_[number].governors.end());
      const bool isOnBoth = sides_[0].has(number) && sides_[1].has(number);
      if (isOnBoth && actual != mergedGovernorsOf(number)) return &result_[number];
      for (const ScopesOfText& side : sides_) {
        if (side.has(number) && !keepsWhatItMeant(side, number, actual, isOnBoth)) return &result_[number];
      }
    }
    return nullptr;
  }

 private:
  /// Those that both sides have left it under, and those that one has put it under.
  [[nodiscard]] std::set<std::size_t> mergedGovernorsOf(std::size_t number) const {
    const std::set<std::size_t> before = base_.governorsOf(number);
    const std::array now{sides_[0].governorsOf(number), sides_[1].governorsOf(number)};
    std::set<std::size_t> merged;
    for (const std::set<std::size_t>& own : now) {
      std::ranges::copy_if(own, std::inserter(merged, merged.end()), [&](std::size_t one) {
        return !before.contains(one) || (now[0].contains(one) && now[1].contains(one));
      });
    }
    return merged;
  }

  /// A period, a branch or a terminator that a side has written must close just what it closed there. A statement that
  /// it has added goes with its neighbours into the other side's scopes, but stays in and out of its own side's.
  [[nodiscard]] bool keepsWhatItMeant(const ScopesOfText& side, std::size_t number, const std::set<std::size_t>& actual,
                                      bool isOnBoth) const {
    const Item& item = side.item(number);
    const std::set<std::size_t> meant = side.governorsOf(number);
    const bool shapes = base_.has(number) ? item.endsSentence != base_.item(number).endsSentence &&
                                                item.endsSentence == result_[number].endsSentence
                                          : item.shapesScopes;
    if (shapes) return actual == meant;
    std::vector<std::size_t> changed;
    std::ranges::set_symmetric_difference(actual, meant, std::back_inserter(changed));
    return isOnBoth || std::ranges::none_of(changed, [&](std::size_t governor) {
             return side.has(governor) && (!base_.has(governor) || item.endsSentence);
           });
  }

  std::vector<Item> result_;
  ScopesOfText base_;
  std::array<ScopesOfText, 2> sides_;
};

bool lacksDeclaration(const ProgramNames& text, const std::string& name) {
  return text.used.contains(name) && !text.declared.contains(name);
}

/// Whether the procedures `now` of a range are those that `side` meant it to run.
bool runsAsMeant(const ProgramNames& base, const ProgramNames& side, const std::string& range,
                 const std::vector<std::string>& now) {
  const auto meant = side.ranges.find(range);
  if (meant == side.ranges.end() || meant->second == now) return true;
  if (!base.ranges.contains(range)) return false;
  const auto newOnes = [&](std::vector<std::string> names) {
    std::erase_if(
        names, [&](const std::string& name) { return base.declared.contains(name) || !side.declared.contains(name); });
    return names;
  };
  return newOnes(meant->second) == newOnes(now);
}

class OpenEntries {
 public:
  /// Returns the names of what the entry lies in; null if `word`, which follows its level number, is no name.
  std::optional<std::string> open(unsigned level, const std::string& word) {
    if (level == 77 || level == 78) level = 1;
    while (!entries_.empty() && entries_.back().first >= level) entries_.pop_back();
    const std::string within = entries_.empty() ? "" : entries_.back().second;
    const bool isNamed = word != "FILLER" && !isKeyword(word);
    entries_.emplace_back(level, isNamed ? word + ' ' + within : within);
    return isNamed ? std::optional(within) : std::nullopt;
  }

 private:
  std::vector<std::pair<unsigned, std::string>> entries_;  ///< With their levels.
};

}  // namespace

ProgramNames namesOf(const Source& source) {
  const std::vector<Node>& nodes = source.structure(DebuggingLines::All).nodes;
  ProgramNames names;
  std::map<NodeIndex, Procedures> units;
  NodeIndex unit = kNoNode;
  std::string section;
  OpenEntries groups;
  const auto declare = [&](const std::string& name, const std::string& within) {
    names.declared.insert(name);
    ++names.declarations[fmt::format("{} {} {}", name, within, units.size())];
  };
  for (NodeIndex index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    const std::vector<std::string> words = ownWordsOf(source, index);
    if (node.kind == NodeKind::Unit) units[unit = index];
    if (words.empty()) continue;
    std::size_t firstUse = 0;
    if (node.kind == NodeKind::Section || node.kind == NodeKind::Paragraph) {
      if (node.kind == NodeKind::Section) section.clear();
      declare(words[firstUse++], section);
      if (node.kind == NodeKind::Section) section = words[0];
      units[unit].headers.emplace_back(words[0], node.kind);
    } else if (node.level != 0 && words.size() > 1) {
      if (const std::optional<std::string> within = groups.open(node.level, words[1])) declare(words[1], *within);
      firstUse = 2;
    }
    names.used.insert(words.begin() + static_cast<std::ptrdiff_t>(firstUse), words.end());
    if (words[0] == "PERFORM" && words.size() > 3 && isOneOf(words[2], {"THRU", "THROUGH"}))
      units[unit].ranges.emplace(words[1], words[3]);
  }
  for (std::size_t count = 0; const auto& [node, procedures] : units)
    procedures.addRangesTo(names, units.size() > 1 ? fmt::format("program {}", ++count) : "");
  return names;
}

std::string whyNamesClash(const std::array<ProgramNames, 3>& texts, const ProgramNames& result) {
  const ProgramNames& base = texts[0];
  const std::span<const ProgramNames> sides = std::span(texts).subspan(1);
  for (const auto& declaration : result.declarations) {
    const auto hasAsMany = [&](const ProgramNames& side) {
      return side.declarations.contains(declaration.first) &&
             side.declarations.at(declaration.first) >= declaration.second;
    };
    if (declaration.second > 1 && std::ranges::none_of(sides, hasAsMany))
      return fmt::format("{} would be declared twice",
                         printable(declaration.first.substr(0, declaration.first.find(' '))));
  }
  for (const std::string& name : base.declared) {
    if (lacksDeclaration(result, name) && !lacksDeclaration(sides[0], name) && !lacksDeclaration(sides[1], name))
      return fmt::format("one side uses {}, and the other has removed it", printable(name));
  }
  for (const auto& [range, now] : result.ranges) {
    if (!runsAsMeant(base, sides[0], range, now) || !runsAsMeant(base, sides[1], range, now))
      return fmt::format("PERFORM {} would run other paragraphs than it was meant to", printable(range));
  }
  return {};
}

std::string whyScopesClash(const std::array<const Source*, 3>& texts, const Source& result) {
  const ScopeCheck check(texts, result);
  const Item* item = check.run();
  if (item == nullptr) return {};
  return fmt::format(
      "both sides changed what governs `{}`",
      printable(forDisplay(trim(result.lines[item->line - 1].codeText()).substr(0, 60), *result.text.encoding)));
}

}  // namespace cobfree

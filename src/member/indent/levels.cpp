#include "member/indent/respacing.h"
#include "member/indent/tidying.h"

namespace cobfree {
namespace {

/// What the comment of `line` does to formatting; null if nothing.
std::optional<bool> switchIn(const Line& line) {
  constexpr std::string_view kLead = "cobfree:";
  const std::string_view text = line.hasComment ? trimLeft(line.commentText()) : "";
  if (!startsIgnoringCase(text, kLead)) return std::nullopt;
  const std::string_view word = leadingWord(trimLeft(text.substr(kLead.size())));
  return isOneOf(word, {"on", "off"}) ? std::optional(equalsIgnoringCase(word, "on")) : std::nullopt;
}

constexpr unsigned kRenames = 66;
constexpr unsigned kCondition = 88;

class Leveller {
 public:
  Leveller(const Source& source, const Settings& settings, unsigned base)
      : source_(source),
        settings_(settings),
        nodes_(source.structure().nodes),
        tokens_(source.tokens()),
        base_(static_cast<int>(base)),
        isFree_(hasFreeLines(source)),
        levelOfNode_(nodes_.size()),
        result_{{}, std::vector<int>(source.lines.size()), {}, {}, {}} {
    result_.movable = result_.opensNode = result_.isOn = std::vector<bool>(source.lines.size());
  }

  Levels run() && {
    bool isOn = true;
    std::size_t token = 0;
    for (std::size_t index = 0; index < source_.lines.size(); ++index) {
      const Line& line = source_.lines[index];
      const std::size_t first = token;
      while (token < tokens_.size() && tokens_[token].line() <= index) ++token;
      const std::optional<bool> turned = switchIn(line);
      isOn = turned.value_or(isOn);
      result_.isOn[index] = isOn && (!turned || line.kind == LineKind::Code);
      const bool mayMove = isOn && line.kind == LineKind::Code && line.format.isFree() == isFree_;
      if (first < token) takeLine(index, {first, token}, mayMove && isRespaceable(source_, index));
      if (!result_.blocks.empty()) result_.blocks.back().lines.end = static_cast<std::uint32_t>(index + 1);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] const Token& firstOf(const Node& node) const { return tokens_[node.tokens.begin]; }

  [[nodiscard]] std::size_t indentOf(const Node& node) const { return source_.lines[firstOf(node).line()].indent(); }

  /// On cards, all but the outermost level lie in area B.
  [[nodiscard]] int indentOf(int level) const {
    const auto step = static_cast<int>(settings_.layout.indent);
    return base_ + (isFree_ || level == 0 ? level * step : std::max<int>(step, kAreaAWidth) + (level - 1) * step);
  }

  void takeLine(std::size_t index, Span tokens, bool mayMove) {
    const std::size_t firstNode = nextNode_;
    const bool opensNode = nextNode_ < nodes_.size() && nodes_[nextNode_].tokens.begin == tokens.begin;
    const bool endsSentence = !opensNode && tokens_[tokens.begin].is(Symbol::Period) && tokens.begin < sentenceEnd_;
    if (opensNode && tokens.begin >= sentenceEnd_)
      result_.blocks.push_back({Span(index, index), static_cast<NodeIndex>(nextNode_)});
    const int level = opensNode ? levelOf(nodes_[nextNode_]) : endsSentence ? 1 : ownerLevel_;
    for (; nextNode_ < nodes_.size() && nodes_[nextNode_].tokens.begin < tokens.end; ++nextNode_) takeNode(level);

    const bool stays = opensNode ? !canMove(nodes_[firstNode], tokens) : !goesAlong(index, tokens_[tokens.begin]);
    result_.opensNode[index] = opensNode;
    const auto indent = static_cast<int>(source_.lines[index].indent());
    // A later line goes with the first, but not into area A.
    const int wanted =
        opensNode || endsSentence ? indentOf(level) : std::max(indent + ownerShift_, std::min(indent, indentOf(1)));
    result_.movable[index] = mayMove && !stays && !result_.blocks.empty();
    if (result_.movable[index]) result_.shifts[index] = wanted - indent;
    if (nextNode_ == firstNode) return;
    ownerLevel_ = level;
    ownerShift_ = result_.shifts[index];
    ownerIsCopy_ = opensNode && nextNode_ == firstNode + 1 && nodes_[firstNode].kind == NodeKind::Insertion && !stays;
    ownerMoves_ = nodes_[nextNode_ - 1].kind != NodeKind::Insertion || ownerIsCopy_;
  }

  /// A COPY or an EXEC block moves if it has its lines to itself, and stands between two entries or statements.
  [[nodiscard]] bool canMove(const Node& node, Span tokensOfLine) const {
    if (node.kind != NodeKind::Insertion) return true;
    const bool isAmidEntry = node.parent != kNoNode && !nodes_[node.parent].showsLevels;
    return (firstOf(node).is("COPY"_word) || firstOf(node).is("EXEC"_word)) &&
           tokensOfLine.end <= node.tokens.end + 1 && !isAmidEntry;
  }

  /// For a line that begins with `first`, and goes on with the last node.
  [[nodiscard]] bool goesAlong(std::size_t index, const Token& first) const {
    const bool isPseudoText =
        (first.zone() == Zone::PseudoText || first.zone() == Zone::Replacement) && !first.is(Symbol::Delimiter);
    const bool isOwn =
        ownerIsCopy_ && source_.tokenAt(first.begin()) <= nodes_[nextNode_ - 1].tokens.end && !first.is("REPLACE"_word);
    return ownerMoves_ && !isPseudoText && (isOwn || !source_.outline().manipulates(index));
  }

  void takeNode(int levelOfLine) {
    const Node& node = nodes_[nextNode_];
    int level = levelOf(node);
    // As in ELSE IF. But an ELSE that ends a line of its IF's first branch keeps its own level.
    if (!firstOf(node).opensLine() && node.kind == NodeKind::Statement) level = std::max(levelOfLine, 1);
    if (!firstOf(node).opensLine() && node.kind == NodeKind::Branch) level = std::min(level, std::max(levelOfLine, 1));
    levelOfNode_[nextNode_] = level;
    if (node.kind == NodeKind::Sentence) sentenceEnd_ = node.tokens.end;
    if (node.kind == NodeKind::Division) inData_ = firstOf(node).is("DATA"_word);
    if (node.kind <= NodeKind::Paragraph) headerIndent_ = indentOf(node);
    if (node.kind == NodeKind::Entry && (node.level == 1 || node.level == 77)) recordIndent_ = indentOf(node);
    if (result_.blocks.empty()) return;
    result_.blocks.back().sentences += node.kind == NodeKind::Sentence ? 1 : 0;
    result_.blocks.back().certain = result_.blocks.back().certain && node.showsLevels;
  }

  [[nodiscard]] int levelOf(const Node& node) const {
    const int outer = node.parent == kNoNode ? 0 : levelOfNode_[node.parent];
    const NodeKind around = node.parent == kNoNode ? NodeKind::Unit : nodes_[node.parent].kind;
    switch (node.kind) {
      case NodeKind::Entry:
        return levelOfEntry(node, around == NodeKind::Entry ? outer : 0);
      case NodeKind::Sentence:
        return 1;
      case NodeKind::Statement:
        return around == NodeKind::Sentence ? 1 : outer + 1;
      case NodeKind::Branch: {
        const Token& word = firstOf(node);
        const bool isLevel = word.is("ELSE"_word) || word.is("OTHERWISE"_word) ||
                             (word.is("WHEN"_word) && settings_.layout.when == WhenLayout::Level);
        return outer + (isLevel ? 0 : 1);
      }
      case NodeKind::Terminator:
        return outer;
      case NodeKind::Insertion:
        // Some compilers, and the precompilers, look for these in area B.
        return std::max(levelOfInsertion(node, around, outer), !isFree_ && indentOf(node) >= kAreaAWidth ? 1 : 0);
      default:
        return 0;
    }
  }

  /// Where the structure does not tell whether a book goes on with what stands before it, its indentation does.
  [[nodiscard]] int levelOfInsertion(const Node& node, NodeKind around, int outer) const {
    const Node* next = &node + 1;
    const Node* const end = nodes_.data() + nodes_.size();
    constexpr std::ptrdiff_t kMostBooks = 64;
    while (next != end && next->kind == NodeKind::Insertion && next - &node < kMostBooks) ++next;
    const bool isBeforeItem = next != end && next->level > 1 && next->level < kRenames;
    if (around == NodeKind::Sentence) return 1;
    if (around == NodeKind::Branch) return outer + 1;
    if (around == NodeKind::Statement)
      return outer + (isScope(nodes_[node.parent], *(next == end ? &node : next)) ? 1 : 0);
    if (around != NodeKind::Entry) {
      const bool isOutermost = inData_ || (next != end && next->level != 0) || node.parent == kNoNode;
      return isBeforeItem || (!isOutermost && indentOf(node) > headerIndent_) ? 1 : 0;
    }
    const Node& entry = nodes_[node.parent];
    if (entry.level == 0) return indentOf(node) > headerIndent_ ? outer : 0;
    if (isGroup(entry)) return outer + 1;
    if (isBeforeItem && next->parent != kNoNode) return levelOfNode_[next->parent] + 1;
    return indentOf(node) > recordIndent_ ? outer - (entry.level == kCondition ? 1 : 0) : 0;
  }

  /// Whether `statement` governs what follows its own words.
  [[nodiscard]] bool isScope(const Node& statement, const Node& next) const {
    const bool holdsNext = next.parent != kNoNode && &nodes_[next.parent] == &statement;
    return firstOf(statement).is("IF"_word) || (holdsNext && next.kind != NodeKind::Insertion);
  }

  /// Whether `entry` has a name and nothing else, or a REDEFINES or OCCURS without a picture.
  [[nodiscard]] bool isGroup(const Node& entry) const {
    const std::span<const Token> words =
        tokens_.subspan(entry.tokens.begin, (&entry + 1)->tokens.begin - entry.tokens.begin);
    const auto has = [&](Symbol symbol) { return std::ranges::find(words, symbol, &Token::symbol) != words.end(); };
    return entry.level < kRenames && !has(Symbol::Picture) &&
           (words.size() <= 3 || has("OCCURS"_word) || has("REDEFINES"_word));
  }

  /// A constant belongs to no record, so it stays beside the records if it stands there.
  [[nodiscard]] int levelOfEntry(const Node& node, int outer) const {
    constexpr unsigned kConstant = 78;
    if (node.level == 0) return vocabulary().levelIndicators[indexOf(firstOf(node).symbol())] ? 0 : 1;
    if (node.level == kConstant) {
      const bool inRecord = node.parent != kNoNode && nodes_[node.parent].level != 0;
      if (!inRecord || indentOf(node) <= recordIndent_) return 0;
    }
    return node.level == 1 || node.level == 77 ? 0 : outer + 1;
  }

  const Source& source_;
  const Settings& settings_;
  std::span<const Node> nodes_;
  std::span<const Token> tokens_;
  int base_;
  bool isFree_;
  std::vector<int> levelOfNode_;
  Levels result_;
  std::size_t nextNode_ = 0;
  std::size_t sentenceEnd_ = 0;  ///< The token after the last sentence that has begun.
  std::size_t recordIndent_ = 0;
  std::size_t headerIndent_ = 0;
  bool inData_ = false;
  // Of the line in which the last node began. The lines up to the next node go on with that.
  int ownerLevel_ = 0;
  int ownerShift_ = 0;
  bool ownerMoves_ = false;
  bool ownerIsCopy_ = false;
};

}  // namespace

Levels levelsOf(const Source& source, const Settings& settings, unsigned base) {
  return Leveller(source, settings, base).run();
}

}  // namespace cobfree

#include "member/indent/tidying.h"

namespace cobfree {
namespace {

using MisleadingKind = MisleadingPlace::Kind;

/// Walks through the nodes once, with the scopes that are open: IF, EVALUATE, an inline PERFORM, and each
/// statement with a conditional phrase.
class IndentationReader {
 public:
  IndentationReader(const Source& source, std::span<const int> shifts, const std::vector<bool>& moved)
      : source_(source),
        shifts_(shifts),
        moved_(moved),
        nodes_(source.structure().nodes),
        tokens_(source.tokens()),
        hasIslands_(hasFreeLines(source)) {}

  std::vector<MisleadingPlace> run() && {
    for (NodeIndex index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      if (node.kind == NodeKind::Sentence) {
        beginSentence(index);
      } else if (sentence_ == kNoNode || node.tokens.begin >= nodes_[sentence_].tokens.end) {
        sentence_ = kNoNode;
        open_.clear();
      } else {
        while (!open_.empty() && node.tokens.begin >= nodes_[open_.back().node].tokens.end) open_.pop_back();
        if (node.kind == NodeKind::Statement) takeStatement(index);
        if (node.kind == NodeKind::Branch && !open_.empty() && node.parent == open_.back().node) takeBranch(index);
      }
    }
    return std::move(places_);
  }

 private:
  static constexpr int kNoColumn = -1;
  /// Nobody follows a column past so many scopes.
  static constexpr std::ptrdiff_t kMostScopesSeen = 32;

  struct OpenScope {
    NodeIndex node = 0;
    int left = kNoColumn;  ///< Where its line starts.
    int own = kNoColumn;   ///< Where its verb stands; after a WHEN or a phrase, where the line of that starts.
    int body = kNoColumn;  ///< Of the first statement of this branch that starts a line.
    bool inElse = false;
    bool hasBranch = false;
    bool begun = false;    ///< A statement stands in the line of its WHEN or phrase, and that is indented.
    bool indents = false;  ///< The last statement of this branch that starts a line stands to its right.
    bool told = false;
  };

  std::vector<OpenScope>::reverse_iterator endOfSight() {
    return open_.rbegin() + std::min(std::ssize(open_), kMostScopesSeen);
  }
  [[nodiscard]] const Token& firstOf(NodeIndex node) const { return tokens_[nodes_[node].tokens.begin]; }

  /// A continued literal, a debugging mark and an island put their lines where they must.
  [[nodiscard]] int indentOfLine(std::size_t index) const {
    const Line& line = source_.lines[index];
    if (line.joined != 0 || line.debugging || (hasIslands_ && !line.format.isFree())) return kNoColumn;
    return static_cast<int>(line.indent()) + (shifts_.empty() ? 0 : shifts_[index]);
  }

  [[nodiscard]] int columnOf(NodeIndex node) const {
    return firstOf(node).opensLine() ? indentOfLine(firstOf(node).line()) : kNoColumn;
  }

  /// How two lines stand to each other depends on the editor, unless both have tabs or neither has.
  [[nodiscard]] bool areComparable(NodeIndex one, NodeIndex other) const {
    const auto hasTab = [&](NodeIndex node) {
      const std::uint32_t line = firstOf(node).line();
      if (!moved_.empty() && moved_[line]) return false;
      const auto tab = std::ranges::lower_bound(source_.text.tabs, line, {}, &Text::Tab::line);
      return tab != source_.text.tabs.end() && tab->line == line &&
             tab->offset < source_.lines[line].prefixSize + source_.lines[line].code.begin;
    };
    return hasTab(one) == hasTab(other);
  }

  /// Whether `node` is the statement, which may hold its first branch itself, or one of its branches.
  [[nodiscard]] bool isBranchOf(const OpenScope& one, NodeIndex node) const {
    return node == one.node || (nodes_[node].kind == NodeKind::Branch && nodes_[node].parent == one.node);
  }

  [[nodiscard]] Span linesOf(NodeIndex sentence) const {
    return {firstOf(sentence).line(), tokens_[nodes_[sentence].tokens.end - 1].line() + 1};
  }

  void beginSentence(NodeIndex index) {
    const NodeIndex before = std::exchange(sentence_, nodes_[index].showsLevels ? index : kNoNode);
    const int column = columnOf(index);
    const bool follows = before != kNoNode && sentence_ != kNoNode && column != kNoColumn;
    const bool goesOn = follows && misledColumn_ == column;
    if (goesOn) places_[misledPlace_].lines.end = linesOf(index).end;
    if (!goesOn) misledColumn_ = kNoColumn;
    if (follows && !goesOn) compareWithEndedScopes(before, index, column);
    columnBefore_ = before == kNoNode ? kNoColumn : columnOf(before);
    open_.clear();
  }

  ///     IF N = 1
  ///         DISPLAY 'ONE'.
  ///         DISPLAY 'ALWAYS'.
  void compareWithEndedScopes(NodeIndex before, NodeIndex sentence, int column) {
    // Where the sentences on both sides are in line, it is the scope that sticks out.
    if (column == columnBefore_ || firstOf(sentence).is("EXIT"_word)) return;
    for (auto at = open_.rbegin(); at != endOfSight(); ++at) {
      const OpenScope& ended = *at;
      const bool looksInside =
          ended.body == kNoColumn ? column > ended.own + 1 : ended.body > ended.own && column >= ended.body;
      if (nodes_[ended.node].ending != Ending::Period || ended.left == kNoColumn || !looksInside ||
          !areComparable(ended.node, sentence))
        continue;
      // `IF FAILED GO TO DONE.` on one line is a guard, and some indent what it guards.
      if (lastJump_ == lastStatement_ && ended.body == kNoColumn) return;
      const bool jumps = lastJump_ != kNoNode && lastJump_ > ended.node;
      misledColumn_ = column;
      misledPlace_ = places_.size();
      places_.push_back({jumps ? MisleadingKind::AfterJump : MisleadingKind::AfterPeriod, firstOf(sentence),
                         firstOf(ended.node), linesOf(before).end - 1,
                         Span(linesOf(before).begin, linesOf(sentence).end)});
      return;
    }
  }

  void takeStatement(NodeIndex index) {
    lastStatement_ = index;
    const Token& verb = firstOf(index);
    if (verb.is("GO"_word) || verb.is("GOBACK"_word) || verb.is("STOP"_word)) lastJump_ = index;
    const bool isIf = verb.is("IF"_word);
    const bool chains = isIf && firstOf(index - 1).is("ELSE"_word) && nodes_[index].parent == index - 1;
    if (const int column = columnOf(index); column != kNoColumn && !open_.empty()) {
      OpenScope& nearest = open_.back();
      // The first statement of a branch returns from nowhere. It may stick out to make room for a literal.
      if (!chains && (nearest.body > nearest.left || nearest.begun)) compareWithOpenScopes(index, column);
      if (isBranchOf(nearest, nodes_[index].parent)) {
        if (nearest.body == kNoColumn) nearest.body = column;
        nearest.indents = nearest.left != kNoColumn && column > nearest.left;
      }
    }
    const NodeIndex next = index + 1;
    const bool governs = next < nodes_.size() && nodes_[next].parent == index &&
                         (nodes_[next].kind == NodeKind::Statement || nodes_[next].kind == NodeKind::Branch);
    if (!isIf && !governs) return;
    const int left = indentOfLine(verb.line());
    open_.push_back({index, left, chains ? left : left + static_cast<int>(verb.offset())});
  }

  ///     IF N = 1
  ///         GO TO DONE
  ///     DISPLAY 'OTHER'.
  void compareWithOpenScopes(NodeIndex statement, int column) {
    const auto level = std::ranges::find(open_.rbegin(), endOfSight(), column, &OpenScope::left);
    if (level == endOfSight()) return;
    const std::span<OpenScope> inner = std::span(open_).last(static_cast<std::size_t>(level - open_.rbegin()) + 1);
    if (std::ranges::none_of(inner, &OpenScope::indents)) return;
    if (std::ranges::none_of(inner, &OpenScope::told) && areComparable(level->node, statement)) {
      places_.push_back({level->inElse ? MisleadingKind::StillInElse : MisleadingKind::StillIn, firstOf(statement),
                         firstOf(level->node), 0, linesOf(sentence_)});
    }
    for (OpenScope& one : inner) one.told = true;
  }

  /// The column in which a reader looks for the next branch of `scope`; none if `word` cannot be one.
  [[nodiscard]] int columnOfBranch(const OpenScope& scope, const Token& word, NodeIndex owner) const {
    const Token& verb = firstOf(scope.node);
    if (verb.is("IF"_word)) return firstOf(owner).is("IF"_word) && !scope.inElse ? scope.left : kNoColumn;
    const bool takesIt =
        word.is("WHEN"_word) ? verb.is("EVALUATE"_word) || verb.is("SEARCH"_word) : verb.is(firstOf(owner).symbol());
    return takesIt && scope.hasBranch ? scope.own : kNoColumn;
  }

  ///     IF N > 0
  ///         IF N > 9
  ///             DISPLAY 'MANY'
  ///     ELSE
  void takeBranch(NodeIndex index) {
    const OpenScope own = open_.back();
    const bool isElse = firstOf(own.node).is("IF"_word);
    const int column = columnOf(index);
    const bool begun = !isElse && own.left != kNoColumn && column > own.left && index + 1 < nodes_.size() &&
                       nodes_[index + 1].parent == index && firstOf(index + 1).line() == firstOf(index).line();
    open_.back() = {.node = own.node,
                    .left = own.left,
                    .own = isElse ? own.own : indentOfLine(firstOf(index).line()),
                    .inElse = isElse,
                    .hasBranch = true,
                    .begun = begun,
                    .indents = begun};
    if (column == kNoColumn || column >= own.left) return;
    for (auto at = open_.rbegin() + 1; at < endOfSight(); ++at) {
      const OpenScope& other = *at;
      if (columnOfBranch(other, firstOf(index), own.node) != column || !areComparable(own.node, index)) continue;
      places_.push_back({MisleadingKind::UnderAnother, firstOf(index), firstOf(own.node), firstOf(other.node).line(),
                         linesOf(sentence_)});
      // Its statements stand where that one's would, for the same cause.
      open_.back().told = true;
      return;
    }
  }

  const Source& source_;
  std::span<const int> shifts_;
  const std::vector<bool>& moved_;
  std::span<const Node> nodes_;
  std::span<const Token> tokens_;
  bool hasIslands_;
  NodeIndex sentence_ = kNoNode;  ///< The current one, if it is certain.
  NodeIndex lastStatement_ = kNoNode;
  NodeIndex lastJump_ = kNoNode;
  int columnBefore_ = kNoColumn;  ///< Of the sentence before that.
  int misledColumn_ = kNoColumn;  ///< Further sentences in this column belong to `misledPlace_`.
  std::size_t misledPlace_ = 0;
  std::vector<OpenScope> open_;
  std::vector<MisleadingPlace> places_;
};

std::string whatHappens(const Source& source, const MisleadingPlace& place) {
  const std::string verb = upperCase(source.textOf(place.condition));
  const std::string scope = fmt::format("the {} of line {}", verb, place.condition.line() + 1);
  const std::uint32_t other = place.otherLine + 1;
  const bool isIf = place.condition.is("IF"_word);
  if (place.kind == MisleadingKind::UnderAnother) {
    const bool isNamed = isIf || place.word.is("WHEN"_word);
    return fmt::format("this {} belongs to {}, although it stands under that of line {}",
                       isNamed ? upperCase(source.textOf(place.word)) : "phrase", scope, other);
  }
  if (place.kind == MisleadingKind::AfterPeriod && isIf)
    return fmt::format("this runs whether or not {} holds, since the period of line {} ends it", scope, other);
  if (place.kind <= MisleadingKind::AfterJump)
    return fmt::format("this is no part of {}, since the period of line {} ends it", scope, other);
  if (!isIf) return fmt::format("this is still a part of {}, since no period or END-{} has ended it", scope, verb);
  return fmt::format("this runs only if {} {}, since no period or END-IF has ended it", scope,
                     place.kind == MisleadingKind::StillIn ? "holds" : "does not hold");
}

}  // namespace

std::vector<MisleadingPlace> findMisleading(const Source& source, std::span<const int> shifts,
                                            const std::vector<bool>& moved) {
  return IndentationReader(source, shifts, moved).run();
}

Diagnostic describeMisleading(const Source& source, const MisleadingPlace& place) {
  return diagnose(Code::MisleadingIndentation, source.locate(place.word), whatHappens(source, place));
}

bool hasFreeLines(const Source& source) {
  return std::ranges::any_of(source.lines, [](const Line& line) { return line.format.isFree(); });
}

}  // namespace cobfree

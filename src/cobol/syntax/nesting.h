#pragma once

#include <span>
#include <vector>

#include "cobol/syntax/parser.h"

namespace cobfree {

/// Makes nodes of the steps that the parser has marked. The grammar says what a word may open; this decides where it
/// may be either that or a name, and pairs each ELSE, WHEN, conditional phrase and terminator with its statement.
class Nesting {
 public:
  Nesting(const Source& source, const Tokens& tokens, Automaton& automaton)
      : source_(source), tokens_(tokens), automaton_(automaton) {}

  /// `endToken` follows the last of `steps`. Returns those of them that belong to no open statement.
  std::vector<std::size_t> add(std::span<const Step> steps, std::size_t endToken);
  std::vector<Node> finish() &&;

 private:
  /// What the text was last seen to consist of.
  enum class Context : std::uint8_t { Unknown, Entries, Statements };

  /// A node that has not ended yet.
  struct Scope {
    NodeIndex node = 0;
    NodeKind kind = NodeKind::Unit;
    Symbol word = Symbol::Junk;     ///< Its first.
    std::uint32_t endedBefore = 0;  ///< The size of `ended_` when it began.
    std::uint16_t branches = 0;     ///< A bit for each kind that it has had, and can have only once.
    bool governs = false;           ///< The next statement is its child.
    bool named = false;             ///< Of a unit: it has had its PROGRAM-ID.
  };

  void take(const Step& step);
  bool addHeader(const Step& step);
  void addUnitEnd();
  bool addEntry(const Step& step);
  void addInsertion(const Step& step);
  bool addStatement(const Step& step);
  bool opensStatement(const Step& step);
  bool unreservedVerbOpensStatement(const Step& step);
  [[nodiscard]] bool isInlinePerform() const;
  bool addBranch(const Step& step);
  bool addConditionalPhrase();
  bool addTerminator(const Step& step);
  void notePairless(const Step& step, Symbol verb);
  void endSentence(std::size_t period, std::size_t end);

  template <typename Test>
  std::size_t innermostStatement(Test test) const;
  void openBranch(std::size_t owner, unsigned once);
  Scope& open(NodeKind kind);
  void close(std::size_t end, Ending ending);
  void closeDownTo(std::size_t depth, Ending ending);
  void closeWithin(NodeKind kind);
  void setCertain(NodeIndex node, bool certain);
  void doubt(bool keepsLevels = false);

  [[nodiscard]] Symbol symbolAt(std::size_t at) const {
    return at < steps_.size() ? steps_[at].symbol : Symbol::Opaque;
  }
  [[nodiscard]] std::size_t tokenAt(std::size_t at) const { return at < steps_.size() ? steps_[at].token : endToken_; }
  [[nodiscard]] std::size_t indentAt(std::size_t token) const {
    return source_.lines[tokens_.all[token].line()].indent();
  }
  [[nodiscard]] bool isIn(NodeKind kind) const { return !open_.empty() && open_.back().kind == kind; }

  const Vocabulary& words_ = vocabulary();
  const Source& source_;
  const Tokens& tokens_;
  Automaton& automaton_;
  std::span<const Step> steps_;
  std::size_t endToken_ = 0;
  std::size_t at_ = 0;
  std::vector<std::size_t> pairless_;

  std::vector<Node> nodes_;
  std::vector<Scope> open_;
  /// The verbs of the sentence that the next statement has ended. A dialect may give them phrases that the grammar
  /// takes for operands, so a terminator of one is a doubt and no error.
  std::vector<Symbol> ended_;
  NodeIndex lastBook_ = 0;  ///< The last COPY inside a sentence.
  SymbolSet declared_;      ///< The words of the vocabulary that name an entry of this member.
  SymbolSet usedAsVerbs_;   ///< Those that have opened a statement where nothing else could stand.
  Context context_ = Context::Unknown;
  std::size_t sentence_ = kNone;         ///< Where the open sentence is in `open_`.
  NodeIndex likelyParagraph_ = kNoNode;  ///< It is certain if a sentence or another paragraph follows.
  bool started_ = false;                 ///< The words since the last period have a node.
  bool unseenScopes_ = false;            ///< Text that was not seen or not understood may have opened any.
};

}  // namespace cobfree

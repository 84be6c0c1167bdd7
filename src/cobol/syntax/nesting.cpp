#include "cobol/syntax/nesting.h"

#include <charconv>

namespace cobfree {
namespace {

constexpr std::size_t kDeepestScope = 4096;
constexpr unsigned kLastBranch = 1U << 15U;  // ELSE, or WHEN OTHER.

/// An entry is the child of the last one with a lower rank. A level indicator has 0.
unsigned rankOfLevel(unsigned level) { return level == 77 ? 1 : level == 66 ? 2 : level == 78 ? 88 : level; }

/// The conditional phrase that `word` names. It is `led` if a word such as NOT, AT or ON stands before it.
std::optional<Phrase> phraseOf(Symbol word, Symbol next, bool led) {
  if (word == "END"_word) return Phrase::AtEnd;
  if (word == "END-OF-PAGE"_word || word == "EOP"_word) return Phrase::EndOfPage;
  if (word == "INVALID"_word) return Phrase::InvalidKey;
  if (word == "SIZE"_word && next == "ERROR"_word) return Phrase::SizeError;
  if (word == "OVERFLOW"_word) return Phrase::Overflow;
  if (word == "EXCEPTION"_word || word == "ESCAPE"_word) return Phrase::Exception;
  if (word == "DATA"_word && led) return Phrase::NoData;
  return std::nullopt;
}

}  // namespace

std::vector<std::size_t> Nesting::add(std::span<const Step> steps, std::size_t endToken) {
  steps_ = steps;
  endToken_ = endToken;
  for (at_ = 0; at_ < steps.size(); ++at_) {
    const Step& step = steps[at_];
    const bool operand = (step.marks.some & (kEntry | kStatement | kBranch | kCloses)) == 0 &&
                         step.header == Step::Header::No && step.symbol != Symbol::Period &&
                         step.symbol != Symbol::Opaque;
    if (!operand || !started_ || step.afterError || step.afterSuppliedPeriod || step.afterUnseen) take(step);
  }
  return std::exchange(pairless_, {});
}

std::vector<Node> Nesting::finish() && {
  while (!open_.empty()) close(endToken_, Ending::Unseen);
  return std::move(nodes_);
}

void Nesting::take(const Step& step) {
  if (step.afterSuppliedPeriod) endSentence(step.token, step.token);
  if (step.afterError || (step.afterUnseen && step.midway && sentence_ != kNone)) doubt();
  unseenScopes_ = unseenScopes_ || step.afterError || step.afterUnseen;
  if (step.symbol == Symbol::Period && !started_ && likelyParagraph_ != kNoNode) setCertain(likelyParagraph_, true);
  if (step.symbol == Symbol::Period) return endSentence(step.token, step.token + 1);
  if (step.symbol == Symbol::Opaque) return addInsertion(step);
  if (addHeader(step) || addEntry(step) || addStatement(step) || addBranch(step) || addTerminator(step) || started_)
    return;
  if (step.symbol == Symbol::Exec) return addInsertion(step);
  // An entry of the identification or environment division, or text that is not understood.
  closeWithin(NodeKind::Entry);
  if (context_ == Context::Statements) sentence_ = open_.size();
  open(context_ == Context::Statements ? NodeKind::Sentence : NodeKind::Entry);
  if (step.midway || step.afterError || context_ == Context::Statements) doubt();
}

bool Nesting::addHeader(const Step& step) {
  const bool sure = step.header == Step::Header::Surely;
  if (step.header == Step::Header::No || (!sure && (step.midway || (started_ && !step.afterUnseen && !step.resumes))))
    return false;
  const Symbol second = symbolAt(at_ + 1);
  // `COMMIT.` is a statement, or names a paragraph. `10.` may be an entry.
  if (!sure && ((step.marks.some & kStatement) != 0 ? indentAt(step.token) >= kAreaAWidth
                                                    : context_ == Context::Entries && (step.marks.some & kEntry) != 0))
    return false;
  if (step.symbol == "END"_word && second != "DECLARATIVES"_word && second != Symbol::Period &&
      second != "SECTION"_word) {
    addUnitEnd();
    return true;
  }
  const bool identifies =
      second == "DIVISION"_word && (step.symbol == "IDENTIFICATION"_word || step.symbol == "ID"_word);
  const bool names = words_.unitHeaders[indexOf(step.symbol)];
  const auto unit = std::ranges::find(open_.rbegin(), open_.rend(), NodeKind::Unit, &Scope::kind);
  if (identifies || (names && (unit == open_.rend() || std::exchange(unit->named, true)))) {
    closeWithin(NodeKind::Division);
    open(NodeKind::Unit).named = names;
  }
  const NodeKind kind =
      second == "DIVISION"_word ? NodeKind::Division
      : second == "SECTION"_word || second == "DECLARATIVES"_word || step.symbol == "DECLARATIVES"_word
          ? NodeKind::Section
      : words_.levelIndicators[indexOf(step.symbol)] && second != Symbol::Period ? NodeKind::Entry
                                                                                 : NodeKind::Paragraph;
  // `14003.` may be the end of an entry that unseen text began.
  const bool mayEndEntry = kind == NodeKind::Paragraph && step.afterUnseen && !words_.reserved[indexOf(step.symbol)] &&
                           (started_ || context_ != Context::Statements);
  if (kind == NodeKind::Paragraph && likelyParagraph_ != kNoNode) setCertain(likelyParagraph_, true);
  closeWithin(kind);
  const NodeIndex node = open(kind).node;
  setCertain(node, sure && !mayEndEntry);
  if (sure && mayEndEntry) likelyParagraph_ = node;
  if (kind == NodeKind::Division || kind == NodeKind::Entry || names)
    context_ = step.symbol == "PROCEDURE"_word ? Context::Statements : Context::Entries;
  return true;
}

void Nesting::addUnitEnd() {
  // FACTORY and OBJECT are paragraphs of their class.
  const bool endsUnit = symbolAt(at_ + 2) != Symbol::Period || symbolAt(at_ + 1) == "PROGRAM"_word ||
                        symbolAt(at_ + 1) == "METHOD"_word || symbolAt(at_ + 1) == "CLASS"_word;
  closeWithin(NodeKind::Division);
  open(NodeKind::Terminator);
  for (const std::size_t last = at_ + 3; at_ < last && symbolAt(at_) != Symbol::Period &&
                                         symbolAt(at_ + 1) != Symbol::Opaque && !steps_[at_ + 1].afterSuppliedPeriod;)
    ++at_;
  close(tokenAt(at_ + 1), Ending::Period);
  if (endsUnit && isIn(NodeKind::Unit)) close(tokenAt(at_ + 1), Ending::Terminator);
  started_ = unseenScopes_ = false;
}

bool Nesting::addEntry(const Step& step) {
  if ((step.marks.some & kEntry) == 0 || step.midway ||
      (started_ && (step.marks.all & kEntry) == 0 && !step.afterUnseen && !step.resumes))
    return false;
  const Token& token = tokens_.all[step.token];
  const std::string_view digits = token.textIn(tokens_.textOfLine(source_, token.line()));
  std::uint8_t level = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), level);
  const auto holds = [&](const Scope& scope) {
    const Node& node = nodes_[scope.node];
    if (scope.kind != NodeKind::Entry) return scope.kind < NodeKind::Entry;
    return node.level == 0 ? words_.levelIndicators[indexOf(scope.word)] && level != 77
                           : rankOfLevel(node.level) < rankOfLevel(level);
  };
  while (!open_.empty() && !holds(open_.back())) close(step.token, Ending::Unseen);
  nodes_[open(NodeKind::Entry).node].level = level;
  declared_.set(indexOf(symbolAt(at_ + 1)));
  context_ = Context::Entries;
  return true;
}

void Nesting::addInsertion(const Step& step) {
  const bool isBook = step.opensLine && tokens_.all[step.token].is("COPY"_word) && sentence_ != kNone;
  if (started_) doubt(isBook);
  if (isBook) lastBook_ = static_cast<NodeIndex>(nodes_.size());
  if (tokens_.all[step.token].is(Symbol::Directive) &&
      source_.lines[tokens_.all[step.token].line()].kind == LineKind::Directive)
    return;
  const bool started = started_;
  open(NodeKind::Insertion);
  close(tokenAt(at_ + 1), Ending::Unseen);
  started_ = started;
}

bool Nesting::addStatement(const Step& step) {
  if ((step.marks.some & kStatement) == 0 || !opensStatement(step)) return false;
  if (open_.size() >= kDeepestScope) {
    doubt();
    closeWithin(NodeKind::Sentence);
    unseenScopes_ = true;
  }
  if (likelyParagraph_ != kNoNode) setCertain(likelyParagraph_, true);
  if (sentence_ == kNone) {
    closeWithin(NodeKind::Sentence);
    sentence_ = open_.size();
    open(NodeKind::Sentence);
  } else if (isIn(NodeKind::Statement) && !open_.back().governs) {
    const Symbol verb = open_.back().word;
    close(step.token, Ending::NextStatement);
    ended_.push_back(verb);
  }
  // ON is the counting IF of IBM's older compilers.
  open(NodeKind::Statement).governs =
      step.symbol == "IF"_word || step.symbol == "ON"_word || (step.symbol == "PERFORM"_word && isInlinePerform());
  if (step.midway || (step.header != Step::Header::No)) doubt();
  context_ = Context::Statements;
  return true;
}

bool Nesting::opensStatement(const Step& step) {
  if ((step.marks.all & kStatement) != 0) return true;
  if (step.symbol == Symbol::Exec) return context_ != Context::Entries;
  if (words_.reserved[indexOf(step.symbol)] && step.symbol != "ON"_word)
    return context_ == Context::Statements && (step.marks.some & kPart) == 0;
  if (context_ == Context::Entries && !step.afterUnseen) return false;
  if (step.midway) return false;
  if (!started_) usedAsVerbs_.set(indexOf(step.symbol));
  return !started_ || unreservedVerbOpensStatement(step);
}

/// Such a word may also be an operand of the statement before, or a phrase of it:
///     DISPLAY TOTAL              DISPLAY "TOTAL"
///     COMMIT                         ERASE EOS
/// It is a verb if a statement can begin so, and no entry has that name; and if a standard reserves it, a statement is
/// due, it was a verb before, or it starts its line no further right than the statement before.
bool Nesting::unreservedVerbOpensStatement(const Step& step) {
  constexpr std::size_t kTelling = 4;
  if (declared_[indexOf(step.symbol)] || open_.empty()) return false;
  const bool due = isIn(NodeKind::Branch) || open_.back().governs;
  if ((step.marks.some & kPart) != 0 && !(due && open_.back().word == "PERFORM"_word)) return false;
  Automaton::State state = Automaton::kOneStatement;
  for (std::size_t at = at_; at < std::min(at_ + kTelling, steps_.size()); ++at) {
    const Symbol symbol = steps_[at].symbol;
    const bool ends = symbol == Symbol::Period || symbol == Symbol::Opaque ||
                      (steps_[at].marks.some & (kStatement | kBranch | kCloses)) != 0;
    if (ends && automaton_.step(state, Symbol::Period) != Automaton::kStuck) break;
    state = automaton_.step(state, symbol);
    if (state == Automaton::kStuck) return false;
  }
  if (due) usedAsVerbs_.set(indexOf(step.symbol));
  if (usedAsVerbs_[indexOf(step.symbol)] || words_.laterVerbs[indexOf(step.symbol)]) return true;
  doubt();
  return step.opensLine && indentAt(step.token) <= indentAt(nodes_[open_.back().node].tokens.begin);
}

/// It names no procedure: `PERFORM UNTIL DONE`, `PERFORM COUNT (I) OF TABLE TIMES`, `PERFORM MOVE`.
bool Nesting::isInlinePerform() const {
  std::size_t at = at_ + 1;
  const Symbol first = symbolAt(at);
  if (first == "IN"_word || first == "THREAD"_word) return false;
  if (first == Symbol::Opaque || first == Symbol::Period) return false;
  if ((steps_[at].marks.some & kPart) == 0 || first == "FOREVER"_word || first == "FUNCTION"_word ||
      first == "LENGTH"_word)
    return true;
  if (first == "TEST"_word) return symbolAt(at + 1) == "BEFORE"_word || symbolAt(at + 1) == "AFTER"_word;
  if (words_.laterVerbs[indexOf(first)] && steps_[at].opensLine && symbolAt(at + 1) != Symbol::Period) return true;
  for (std::size_t depth = 0; ++at < steps_.size();) {
    const Symbol symbol = steps_[at].symbol;
    if (symbol == Symbol::Period || (steps_[at].marks.all & kStatement) != 0) return false;
    depth += symbol == Symbol::Group ? 1 : 0;
    if (depth == 0 && symbol != "OF"_word && symbol != "IN"_word) return symbol == "TIMES"_word;
    if (depth == 0) ++at;
    depth -= symbol == Symbol::Close ? 1 : 0;
  }
  return false;
}

/// Its place in `open_`; npos if there is none.
template <typename Test>
std::size_t Nesting::innermostStatement(Test test) const {
  for (std::size_t depth = open_.size(); depth-- > sentence_ && sentence_ != kNone;) {
    if (open_[depth].kind == NodeKind::Statement && test(open_[depth])) return depth;
  }
  return kNone;
}

bool Nesting::addBranch(const Step& step) {
  if ((step.marks.some & kBranch) == 0 || (step.marks.some & kPart) != 0 || declared_[indexOf(step.symbol)])
    return false;
  const bool selects = step.symbol == "WHEN"_word;
  if (!selects && step.symbol != "ELSE"_word && step.symbol != "OTHERWISE"_word) return addConditionalPhrase();
  const std::size_t owner = innermostStatement([&](const Scope& scope) {
    return (scope.branches & kLastBranch) == 0 &&
           (selects ? scope.word == "EVALUATE"_word || scope.word == "SEARCH"_word
                    : scope.word == "IF"_word || scope.word == "ON"_word);
  });
  if (owner != kNone) {
    openBranch(owner, !selects || symbolAt(at_ + 1) == "OTHER"_word ? kLastBranch : 0);
  } else if ((step.marks.all & kBranch) != 0 && step.symbol != "OTHERWISE"_word) {
    notePairless(step, selects ? "EVALUATE"_word : Symbol::Junk);
    openBranch(kNone, 0);
  }
  return owner != kNone || isIn(NodeKind::Branch);
}

bool Nesting::addConditionalPhrase() {
  const bool negative = symbolAt(at_) == "NOT"_word || symbolAt(at_) == "WITH"_word;
  std::size_t last = at_ + (negative || symbolAt(at_) == "NO"_word ? 1 : 0);
  if (symbolAt(last) == "AT"_word || symbolAt(last) == "ON"_word) ++last;
  const std::optional<Phrase> phrase = phraseOf(symbolAt(last), symbolAt(last + 1), last > at_);
  if (!phrase) return false;
  const SymbolSet& verbs = words_.verbsOfPhrase[static_cast<std::size_t>(*phrase)];
  const unsigned once = 1U << (2 * static_cast<unsigned>(*phrase) + (negative ? 1 : 0));
  const std::size_t owner = innermostStatement(
      [&](const Scope& scope) { return verbs[indexOf(scope.word)] && (scope.branches & once) == 0; });
  // A word such as END or EXCEPTION, with nothing before it, opens only the first phrase of a statement.
  const bool sure = (steps_[at_].marks.all & kBranch) != 0;
  if (owner == kNone || (last == at_ && !sure && owner + 1 != open_.size())) {
    if (sure || last > at_) doubt();
    return false;
  }
  // Only some compilers give DISPLAY such a phrase. The others take it for that of a statement around it.
  const bool contested = open_[owner].word == "DISPLAY"_word && owner > sentence_ + 1;
  openBranch(owner, once);
  if (contested) doubt();
  at_ = last;
  return true;
}

void Nesting::openBranch(std::size_t owner, unsigned once) {
  if (owner != kNone) {
    closeDownTo(owner + 1, Ending::Outer);
    open_[owner].branches |= once;
    ended_.resize(std::min<std::size_t>(ended_.size(), open_[owner].endedBefore));
  }
  open(NodeKind::Branch);
  if (owner == kNone) doubt();
}

bool Nesting::addTerminator(const Step& step) {
  if ((step.marks.some & kCloses) == 0) return false;
  const Symbol verb = words_.verbOfTerminator[indexOf(step.symbol)];
  std::size_t owner = innermostStatement(
      [&](const Scope& scope) { return scope.word == verb && (verb != "PERFORM"_word || scope.governs); });
  if (owner == kNone && isIn(NodeKind::Statement) && open_.back().word == verb) owner = open_.size() - 1;
  if (owner == kNone && !words_.reserved[indexOf(step.symbol)]) return false;
  if (owner == kNone) notePairless(step, verb);
  if (owner != kNone) closeDownTo(owner + 1, Ending::Outer);
  open(NodeKind::Terminator);
  if (owner == kNone) doubt();
  close(step.token + 1, Ending::Terminator);
  if (owner == kNone) return true;
  ended_.resize(std::min<std::size_t>(ended_.size(), open_.back().endedBefore));
  close(step.token + 1, Ending::Terminator);
  return true;
}

/// `step` needs a statement with `verb`, and none is open. What it ends is then not known.
void Nesting::notePairless(const Step& step, Symbol verb) {
  while (!ended_.empty() && ended_.back() != verb) ended_.pop_back();
  if (!ended_.empty()) {
    ended_.pop_back();
  } else if (!std::exchange(unseenScopes_, true) && !step.inBranch) {
    pairless_.push_back(at_);
  }
  doubt();
  if (sentence_ != kNone)
    return closeDownTo(isIn(NodeKind::Statement) && !open_.back().governs ? open_.size() - 1 : open_.size(),
                       Ending::Outer);
  closeWithin(NodeKind::Sentence);
  sentence_ = open_.size();
  open(NodeKind::Sentence);
}

void Nesting::endSentence(std::size_t period, std::size_t end) {
  if (sentence_ != kNone) {
    while (open_.size() > sentence_ + 1) {
      // Few compilers let a period end an inline PERFORM.
      const Scope& scope = open_.back();
      if (scope.word == "PERFORM"_word && scope.governs) doubt();
      if (scope.node < lastBook_ && (scope.governs || scope.kind == NodeKind::Branch)) doubt();
      close(period, Ending::Period);
    }
    close(end, Ending::Period);
  }
  started_ = unseenScopes_ = false;
}

Nesting::Scope& Nesting::open(NodeKind kind) {
  const Step& step = steps_[at_];
  nodes_.push_back(
      {.tokens = {step.token, step.token}, .parent = open_.empty() ? kNoNode : open_.back().node, .kind = kind});
  started_ = true;
  likelyParagraph_ = kNoNode;
  return open_.emplace_back(
      Scope{static_cast<NodeIndex>(nodes_.size() - 1), kind, step.symbol, static_cast<std::uint32_t>(ended_.size())});
}

void Nesting::close(std::size_t end, Ending ending) {
  Node& node = nodes_[open_.back().node];
  node.tokens.end = static_cast<std::uint32_t>(end);
  node.ending = ending;
  open_.pop_back();
  if (open_.size() != sentence_) return;
  sentence_ = kNone;
  ended_.clear();
}

void Nesting::closeDownTo(std::size_t depth, Ending ending) {
  while (open_.size() > depth) close(steps_[at_].token, ending);
}

/// Ends the nodes that cannot hold one of this kind.
void Nesting::closeWithin(NodeKind kind) {
  while (!open_.empty() && open_.back().kind >= std::min(kind, NodeKind::Entry))
    close(steps_[at_].token, Ending::Unseen);
}

void Nesting::setCertain(NodeIndex node, bool certain) { nodes_[node].certain = nodes_[node].showsLevels = certain; }

void Nesting::doubt(bool keepsLevels) {
  if (!started_ || open_.empty()) return;
  const auto mark = [&](Node& node) {
    node.certain = false;
    node.showsLevels = node.showsLevels && keepsLevels;
  };
  if (open_.back().kind >= NodeKind::Entry) mark(nodes_[open_.back().node]);
  if (sentence_ != kNone) mark(nodes_[open_[sentence_].node]);
}

}  // namespace cobfree

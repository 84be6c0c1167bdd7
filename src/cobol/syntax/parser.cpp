#include "cobol/syntax/parser.h"

#include "cobol/syntax/nesting.h"

namespace cobfree {
namespace {

using State = Automaton::State;

/// A header shows by its third token at the latest.
constexpr std::size_t kLongestOpening = 3;

/// A place in the grammar, with the parentheses that are open there.
struct Cursor {
  static constexpr std::size_t kDeepest = 256;

  State state = Automaton::kBeginning;
  bool midway = false;            ///< The start of the sentence was not seen.
  std::vector<State> outer = {};  ///< Where each open parenthesis leads on.
  Symbol last = Symbol::Name;
  bool called = false;  ///< The last parenthesis was opened after a name.

  /// False, and unmoved, if no rule takes `symbol` here.
  bool take(Automaton& automaton, Symbol symbol) {
    State next = automaton.step(state, symbol);
    // Only what has a name may have no arguments.
    if (next == Automaton::kStuck || (symbol == Symbol::Close && last == Symbol::Group && !called)) return false;
    if (symbol == Symbol::Group) {
      called = last == Symbol::Name || last == Symbol::Literal || last >= Symbol::FirstWord;
      if (outer.size() == kDeepest) return false;
      outer.push_back(std::exchange(next, Automaton::kParenthesised));
    } else if (symbol == Symbol::Close && !outer.empty()) {
      next = outer.back();
      outer.pop_back();
    }
    state = next;
    last = symbol;
    return true;
  }
};

/// Finds out, a sentence at a time, what each token is to the grammar. `Nesting` then makes nodes of them.
class Parser {
 public:
  Parser(const Source& source, Tokens& tokens, std::size_t mostErrors, DebuggingLines debugging)
      : source_(source),
        tokens_(tokens),
        preprocessor_(source, tokens, debugging),
        nesting_(source, tokens, *automaton_),
        mostErrors_(mostErrors) {}

  Structure run(bool wholeProgram) && {
    cursor_.state = Automaton::kMember;
    unseenBefore_ = !wholeProgram;
    parsed_.beginsMidway = preprocessor_.beginsInBlock();
    while (parsed_.syntaxErrors.size() < mostErrors_ && preprocessor_.readSentences(steps_)) {
      const std::size_t known = parsed_.syntaxErrors.size();
      for (at_ = opening_ = floor_ = 0; at_ < steps_.size() && parsed_.syntaxErrors.size() < mostErrors_;) followStep();
      addUnpaired(nesting_.add(std::span(steps_).first(at_), preprocessor_.nextToken()), known);
      parsed_.tokens += steps_.size();
      last_ = steps_.back();
    }
    parsed_.endsMidway = last_ && last_->symbol != Symbol::Period && last_->symbol != Symbol::Exec && !unseenBefore_;
    if (wholeProgram && parsed_.endsMidway && !last_->inBranch) {
      (cursor_.take(*automaton_, Symbol::Period) ? parsed_.missingPeriods : parsed_.syntaxErrors)
          .push_back({tokenOf(*last_), tokenOf(*last_), true});
    }
    return {std::move(nesting_).finish(), std::move(parsed_)};
  }

 private:
  [[nodiscard]] const Token& tokenOf(const Step& step) const { return tokens_.all[step.token]; }
  [[nodiscard]] const Line& lineOf(std::size_t at) const { return source_.lines[tokenOf(steps_[at]).line()]; }

  void followStep() {
    Step& step = steps_[at_];
    if (step.symbol == Symbol::Opaque) return passOpaque();
    if (unseenBefore_) beginAnywhere();
    if (automaton_->isCrowded()) forgetStates();
    if (step.opensLine && standsOutAsParagraph() && supplyPeriod(at_, cursor_.state)) return;
    const State before = cursor_.state;
    if (!cursor_.take(*automaton_, step.symbol)) return mendOrRecover();
    recent_[at_ % kLongestOpening] = before;
    if (cursor_.midway) [[unlikely]] {
      step.midway = true;
    } else {
      ++parsed_.followed;
    }
    parsed_.phrases += words_.verbs[indexOf(step.symbol)] ? 1 : 0;
    if (step.symbol == Symbol::Close) {
      floor_ = at_ + 1;
    } else if (step.marks = automaton_->marksOf(cursor_.state); step.marks.some != 0) {
      heed(step);
    }
    ++at_;
    if (step.symbol == Symbol::Period) endSentence();
  }

  void passOpaque() {
    if (at_ > opening_ && !unseenBefore_ && automaton_->step(cursor_.state, Symbol::Period) == Automaton::kStuck)
      parsed_.doubts.push_back(errorAt(at_));
    unseenBefore_ = true;
    ++parsed_.followed;
    ++parsed_.phrases;
    opening_ = ++at_;
  }

  /// Most text that follows unseen text begins a header, entry or statement, so that is tried first.
  void beginAnywhere() {
    Cursor trial;
    std::size_t end = at_;
    const auto goesOn = [&](Symbol symbol) { return symbol != Symbol::Opaque && symbol != Symbol::Period; };
    while (end < steps_.size() && goesOn(steps_[end].symbol) && trial.take(*automaton_, steps_[end].symbol)) {
      if (automaton_->isCrowded()) break;
      ++end;
    }
    const bool begins = looksLikeComment() || end == steps_.size() || steps_[end].symbol == Symbol::Opaque ||
                        trial.take(*automaton_, steps_[end].symbol);
    cursor_ = {begins ? Automaton::kBeginning : Automaton::kAnywhere, !begins};
    parsed_.beginsMidway = parsed_.beginsMidway || (!begins && at_ == 0 && !last_);
    steps_[at_].afterUnseen = true;
    unseenBefore_ = false;
    floor_ = at_;
    unsure_ = true;
  }

  /// No text is likely to begin with such an operator, left of area B.
  [[nodiscard]] bool looksLikeComment() const {
    const Symbol symbol = steps_[at_].symbol;
    const bool sign = symbol == Symbol::Times || symbol == Symbol::Power || symbol == Symbol::Divided;
    return sign && steps_[at_].opensLine && lineOf(at_).code.begin < kSequenceWidth + kAreaAWidth;
  }

  void endSentence() {
    // `COMP-3.` looks like a paragraph's name, so such a sentence does not settle the division.
    if (std::exchange(unsure_, false)) cursor_.state = automaton_->either(cursor_.state, Automaton::kBeginning);
    cursor_.midway = inEntry_ = false;
    opening_ = floor_ = at_;
  }

  void heed(const Step& step) {
    const Automaton::Marks marks = step.marks;
    if ((marks.some & kProof) != 0 && !cursor_.midway) ++parsed_.proofs;
    if (step.symbol == Symbol::Picture) ++parsed_.pictures;
    if ((marks.all & kPrecompiled) != 0 && !parsed_.precompiled) parsed_.precompiled = tokenOf(step);
    if ((marks.all & kEntry) != 0) {
      inEntry_ = true;
      ++parsed_.phrases;
    }
    const std::size_t back = (marks.some & kSecondWord) != 0 ? 1 : 0;
    if ((marks.some & kHeader) != 0 && at_ >= opening_ + back)
      steps_[at_ - back].header = (marks.all & kHeader) != 0 ? Step::Header::Surely : Step::Header::Perhaps;
  }

  /// A name alone in area A is a paragraph's, even if the statement before could take it:
  ///            MOVE A TO B
  ///        NEXT-STEP.
  [[nodiscard]] bool standsOutAsParagraph() const {
    if (at_ == opening_ || at_ + 1 == steps_.size() || steps_[at_ + 1].symbol != Symbol::Period) return false;
    const Line& line = lineOf(at_);
    return steps_[at_].symbol == Symbol::Name && line.indent() < kAreaAWidth && !line.format.isFree() &&
           lineOf(at_ - 1).indent() >= kAreaAWidth && !words_.reserved[indexOf(steps_[at_ - 1].symbol)];
  }

  /// Whether a header or an entry starts at step `first`, if the grammar is at `cursor` there.
  [[nodiscard]] bool opensHeaderOrEntry(Cursor cursor, std::size_t first) {
    for (std::size_t at = first; at < std::min(first + kLongestOpening, steps_.size()); ++at) {
      if (!cursor.take(*automaton_, steps_[at].symbol)) return false;
      const unsigned marks = automaton_->marksOf(cursor.state).some;
      if ((marks & kEntry) != 0 && steps_[at].symbol != Symbol::OpeningLevel) continue;
      const bool paragraph = at == first + 1 && steps_[at].symbol == Symbol::Period;
      if (paragraph && lineOf(first).indent() >= kAreaAWidth) return false;
      if ((marks & (kHeader | kEntry)) != 0) return true;
    }
    return false;
  }

  /// Goes back to step `first`, and on as if a period stood before it. `state` is the one before that step.
  bool supplyPeriod(std::size_t first, State state) {
    Cursor after{state};
    if (first == opening_ || !steps_[first].opensLine || !cursor_.outer.empty() ||
        !after.take(*automaton_, Symbol::Period) || !opensHeaderOrEntry(after, first))
      return false;
    if (!steps_[first].inBranch && steps_[first - 1].symbol != Symbol::Exec)
      parsed_.missingPeriods.push_back(errorAt(first));
    parsed_.followed -= cursor_.midway ? 0 : at_ - first;
    for (Step& step : std::span(steps_).subspan(first, at_ - first)) step.midway = false;
    steps_[first].afterSuppliedPeriod = true;
    cursor_ = std::move(after);
    at_ = first;
    endSentence();
    return true;
  }

  /// No rule takes the step.
  void mendOrRecover() {
    if (supplyPeriod(at_, cursor_.state)) return;
    for (std::size_t first = at_; first > floor_ && at_ - first + 1 < kLongestOpening;) {
      --first;
      if (supplyPeriod(first, recent_[first % kLongestOpening])) return;
    }
    // A statement's operand may open a line too.
    if (steps_[at_].symbol == Symbol::OpeningLevel && !inEntry_) {
      steps_[at_].symbol = Symbol::Level;
      return;
    }
    const std::size_t first = at_;
    SyntaxError& error = (steps_[at_].inBranch ? parsed_.doubts : parsed_.syntaxErrors).emplace_back(errorAt(at_));
    recover();
    error.lastLine = tokenOf(steps_[std::max(at_, first + 1) - 1]).line();
  }

  [[nodiscard]] SyntaxError errorAt(std::size_t at) const {
    return {tokenOf(steps_[at]), tokenOf(at > 0 ? steps_[at - 1] : last_.value_or(steps_[at]))};
  }

  /// Puts the `steps` that belong to no open statement among the errors from `known` on.
  void addUnpaired(const std::vector<std::size_t>& steps, std::size_t known) {
    if (steps.empty()) [[likely]]
      return;
    std::vector<SyntaxError>& errors = parsed_.syntaxErrors;
    for (const std::size_t at : steps) errors.push_back(errorAt(at));
    std::ranges::stable_sort(std::span(errors).subspan(known), {},
                             [](const SyntaxError& error) { return error.token.begin(); });
    errors.resize(std::min(errors.size(), mostErrors_));
  }

  /// Passes over all up to the next verb, entry, header or sentence.
  void recover() {
    const auto resumes = [&] {
      const Symbol symbol = steps_[at_].symbol;
      return symbol == Symbol::Period || symbol == Symbol::Opaque || words_.verbs[indexOf(symbol)] ||
             (steps_[at_].opensLine && opensHeaderOrEntry({}, at_));
    };
    steps_[at_].afterError = true;
    if (std::exchange(resumedAt_, parsed_.tokens + at_) == parsed_.tokens + at_) ++at_;
    while (at_ < steps_.size() && !resumes()) steps_[at_++].afterError = true;
    if (at_ < steps_.size()) steps_[at_].resumes = true;
    resumedAt_ = parsed_.tokens + at_;
    cursor_ = {};
    opening_ = floor_ = at_;
    unsure_ = true;
    inEntry_ = false;
  }

  void forgetStates() {
    cursor_.outer.push_back(cursor_.state);
    automaton_->forget(cursor_.outer);
    cursor_.state = cursor_.outer.back();
    cursor_.outer.pop_back();
    floor_ = at_;
  }

  const Vocabulary& words_ = vocabulary();
  const Source& source_;
  const Tokens& tokens_;
  std::unique_ptr<Automaton, GiveBack> automaton_ = borrowAutomaton();
  Preprocessor preprocessor_;
  Nesting nesting_;
  std::size_t mostErrors_;
  ParseResult parsed_;
  Cursor cursor_;
  std::vector<Step> steps_;
  std::optional<Step> last_;  ///< Of the steps before these.
  std::size_t at_ = 0;
  std::size_t opening_ = 0;                      ///< The first step of this sentence.
  std::array<State, kLongestOpening> recent_{};  ///< The states before the last few steps.
  std::size_t floor_ = 0;                        ///< `recent_` holds for no step before this one.
  std::size_t resumedAt_ = kNone;
  bool unseenBefore_ = false;
  bool unsure_ = false;  ///< This sentence may belong to any division.
  bool inEntry_ = false;
};

}  // namespace

Structure parse(const Source& source, Tokens& tokens, std::size_t mostErrors, DebuggingLines debugging) {
  const bool wholeProgram = tokens.passage().endLine == kNone && !source.outline().units.empty();
  return Parser(source, tokens, mostErrors, debugging).run(wholeProgram);
}

bool makesSenseWidened(const Source& source, std::size_t index, std::size_t lastLine) {
  constexpr std::size_t kReach = 40;
  const std::size_t start = sentenceStartBefore(source, index);
  const bool fromStart = start > 0 && index - start <= kReach;
  Passage passage{std::max(start + kReach, index) - kReach, lastLine + 1, index};
  while (passage.endLine < std::min(lastLine + kReach, source.lines.size()) &&
         source.lines[passage.endLine++].kind != LineKind::Code) {
  }
  Tokens tokens(source, passage);
  const ParseResult parsed = parse(source, tokens, kMostSyntaxErrors).parsed;
  const auto isHere = [&](const SyntaxError& error) {
    return error.token.line() >= index && error.before.line() <= lastLine;
  };
  return !(fromStart && parsed.beginsMidway) && std::ranges::none_of(parsed.syntaxErrors, isHere) &&
         std::ranges::none_of(parsed.missingPeriods, isHere);
}

}  // namespace cobfree

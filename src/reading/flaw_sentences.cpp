#include "format/words.h"
#include "reading/flaws.h"
#include "text/block.h"

namespace cobfree {
namespace {

bool isOperator(std::string_view word) { return word[0] == '*' || word[0] == '/' || word == "-" || word == "+"; }

bool startsNoWord(char first) { return first == '?' || first == '\\' || first == '!' || first == '`'; }

/// `parenthesisBalance`, without looking at the text before the first parenthesis where no literal can be.
int balanceOf(const Line& line, std::string_view text) {
  const std::size_t first = findFirst(text, 0, [](Block block) { return (block | 1) == ')'; });
  return first == text.size() ? 0 : parenthesisBalance(text.substr(line.scanned || line.joined != 0 ? 0 : first));
}

/// A quick look at the ends of each line, which spares nearly all members being cut into words.
bool looksSound(const Source& source) {
  int depth = 0;
  bool opensSentence = true;
  for (const Line& line : source.lines) {
    if (line.kind != LineKind::Code || line.embedded || line.inBranch) continue;
    const std::string_view text = source.logicalText(line);
    if (startsNoWord(text[0]) || ((text[0] == '*' || text[0] == '/') && (opensSentence || line.code.begin == 0)))
      return false;
    if (!line.paired || line.joined != 0) depth += balanceOf(line, text);
    opensSentence = text.back() == '.';
    if (opensSentence && depth != 0) return false;
  }
  return true;
}

/// Follows the sentences and entries of a member. It knows no grammar but the little that all dialects share, and
/// leaves EXEC blocks, pseudo-text, debugging lines and conditional branches alone.
class SentenceChecker {
 public:
  SentenceChecker(const Exhibit& exhibit, Diagnostics& flaws)
      : exhibit_(exhibit), source_(exhibit.source), flaws_(flaws) {}

  void run() {
    WordReader words;
    for (std::size_t index = 0, end = source_.lines.size(); index < end; ++index) {
      const Line& line = source_.lines[index];
      if (line.kind == LineKind::Directive || line.kind == LineKind::LibraryInclude) opaque_ = true;
      if (line.kind != LineKind::Code || line.debugging || line.inBranch) continue;
      if (line.embedded || source_.outline.manipulates(index)) {
        endSentence();
        opaque_ = !source_.logicalText(line).ends_with('.') || !line.embedded;
        continue;
      }
      words.start(source_.logicalText(line), false);
      while (std::optional<TextWord> word = words.next()) {
        word->line = index;
        add(*word);
      }
    }
    if (depth_ != 0 && cutAt_ != kNone) unpaired();
    if (!last_.text.empty()) checkOperand(nullptr);
  }

 private:
  void add(const TextWord& word) {
    if (word.line != last_.line && !last_.text.empty()) {
      checkOperand(&word);
      checkPeriod(word);
    }
    if (word.line != lastLine_) noteCut(lastLine_ = word.line);
    if (word.is(".")) {
      if (depth_ != 0 && !opaque_ && (cutAt_ != kNone || depth_ > 0 || !atStart_)) unpaired();
      namesOnly_ = count_ == 1 && (isUnitHeader(first_.text) || isHeaderWord(first_.text));
      endSentence();
      return;
    }
    if (count_++ == 0) first_ = word;
    if (word.kind == TextWord::Kind::Word) checkWord(word);
    if (count_ == 2 && !opaque_ && !atStart_ && !namesOnly_) checkOpening(word);
    if (count_ == 2 && !opaque_ && isLevelNumber(first_.text) && allDigits(word.text))
      report(word, "a number follows a level number");
    if (!word.isLiteral()) countParentheses(word);
    last_ = word;
  }

  void endSentence() {
    count_ = 0;
    depth_ = 0;
    cutAt_ = kNone;
    last_ = {};
    opaque_ = atStart_ = false;
    computes_ = false;
    lastLine_ = kNone;
  }

  void countParentheses(const TextWord& word) {
    for (const char c : word.text) {
      if ((c == '(' || c == ')') && depth_ == 0) opened_ = word;
      depth_ += c == '(' ? 1 : c == ')' ? -1 : 0;
    }
  }

  void checkWord(const TextWord& word) {
    if (startsNoWord(word.text[0]))
      return report(word, fmt::format("{} starts no COBOL word", cited(source_, word.text)));
    if (!isOperator(word.text)) {
      if (isVerb(word.text)) computes_ = isOneOf(word.text, {"COMPUTE", "IF", "WHEN", "EVALUATE", "PERFORM"});
      return;
    }
    const bool fragment = atStart_ && source_.outline.units.empty() &&
                          word.offset + source_.lines[word.line].code.begin >= kSequenceWidth + kAreaAWidth &&
                          word.text.size() == 1;
    const bool inColumn1 = word.offset == 0 && source_.lines[word.line].code.begin == 0;
    const bool idle =
        count_ == 1 ? !opaque_ && !fragment : inColumn1 && ((!computes_ && depth_ == 0) || word.text.size() > 2);
    if (idle) report(word, fmt::format("{} has nothing to work on", cited(source_, word.text)));
  }

  /// A sentence may open with a name only if that is a paragraph's or a section's.
  void checkOpening(const TextWord& second) {
    if (first_.kind != TextWord::Kind::Word || isReserved(first_.text) || isLevelNumber(first_.text) ||
        isOperator(first_.text) || second.is("SECTION"))
      return;
    if (isDataClause(second.text) || (second.line == first_.line && isLevelNumber(second.text)) ||
        startsCobolLine(second.text) || isOutsideCard(first_)) {
      report(first_, fmt::format("{} starts no sentence or entry", cited(source_, first_.text)));
    }
  }

  /// `next` is the first word of the next line; null at the end of the member.
  void checkOperand(const TextWord* next) {
    const Outside::Text* cut = cutOff(source_.lastLineOf(last_.line));
    if (cut == nullptr || cut->isId || last_.isLiteral() || !needsOperand(last_.text)) return;
    const Line* line = next == nullptr ? nullptr : &source_.lines[next->line];
    const bool entry = line != nullptr && isLevelNumber(next->text) &&
                       !leadingWord(trimLeft(line->codeText().substr(next->text.size()))).empty() &&
                       cut->text.ends_with('.');
    if (next == nullptr || next->is(".") || (isVerb(next->text) && isReserved(next->text)) || entry ||
        (line->indent() < kAreaAWidth && cut->text.ends_with('.'))) {
      flaws_.add(diagnose(Code::MarginCutsText, source_.locateLogical(last_.line, last_.offset),
                          fmt::format("the margin cuts off the operand of {}", cited(source_, last_.text))));
    }
  }

  /// A period lies past the margin, and the line that `next` starts is a new entry or a paragraph's name.
  void checkPeriod(const TextWord& next) {
    const Outside::Text* cut = cutOff(source_.lastLineOf(last_.line));
    if (cut == nullptr || cut->isId || !cut->text.ends_with('.') || needsOperand(last_.text)) return;
    const Line& line = source_.lines[next.line];
    const std::string_view rest = trimLeft(from(line.codeText(), next.text.size()));
    const bool entry = isLevelNumber(first_.text) && isLevelNumber(next.text) && !rest.empty() && isLetter(rest[0]) &&
                       !isDataClause(leadingWord(rest));
    const bool paragraph = line.indent() < kAreaAWidth && rest == "." && !next.isLiteral() && !isReserved(next.text);
    if (entry || paragraph)
      flaws_.add(diagnose(Code::SuspectText, source_.locate(cut->line, source_.lines[cut->line].area.end),
                          "the margin cuts off the period"));
  }

  [[nodiscard]] const Outside::Text* cutOff(std::size_t index) const {
    const auto found = std::ranges::lower_bound(exhibit_.outside.right, index, {}, &Outside::Text::line);
    return found != exhibit_.outside.right.end() && found->line == index ? &*found : nullptr;
  }

  void noteCut(std::size_t index) {
    const Outside::Text* cut = cutOff(source_.lastLineOf(index));
    if (cut != nullptr && std::ranges::count(cut->text, '(') != std::ranges::count(cut->text, ')'))
      cutAt_ = std::min(cutAt_, cut->line);
  }

  void unpaired() {
    if (cutAt_ == kNone) return report(opened_, "this parenthesis has no partner");
    flaws_.add(diagnose(Code::MarginCutsText, source_.locate(cutAt_, source_.lines[cutAt_].area.end),
                        "the margin cuts off a parenthesis"));
  }

  /// Whether `word` is program text only because this reading is not the usual one.
  [[nodiscard]] bool isOutsideCard(const TextWord& word) const {
    const Line& line = source_.lines[word.line];
    const std::size_t offset = line.code.begin + word.offset;
    return !exhibit_.isUsual && line.joined == 0 && offset >= kStandardMargin && line.format.form == Form::Fixed &&
           source_.reading.rightMargin > kStandardMargin;
  }

  void report(const TextWord& word, const std::string& what) {
    const Line& line = source_.lines[word.line];
    const bool inIndicatorsPlace = word.offset == 0 && line.sequenceSize == 0 &&
                                   (line.code.begin == 0 || line.code.begin == kSequenceWidth) &&
                                   !isWordCharacter(word.text[0]) && word.text[0] != '(';
    const bool layout =
        isOutsideCard(word) || (inIndicatorsPlace && !(exhibit_.isUsual && exhibit_.settings.format.vendorComments));
    flaws_.add(diagnose(layout ? Code::AmbiguousFormat : Code::SuspectText,
                        source_.locateLogical(word.line, word.offset), what));
  }

  const Exhibit& exhibit_;
  const Source& source_;
  Diagnostics& flaws_;
  TextWord first_, last_;
  TextWord opened_;        ///< The parenthesis that left the sentence's outermost level.
  std::size_t count_ = 0;  ///< Of the words of this sentence.
  std::size_t lastLine_ = kNone;
  std::size_t cutAt_ = kNone;  ///< A line of this sentence that has a lone parenthesis past its margin.
  int depth_ = 0;
  bool atStart_ = true;     ///< A copybook may start in the middle of a sentence.
  bool opaque_ = false;     ///< A part of this sentence is not seen.
  bool namesOnly_ = false;  ///< It follows a header such as PROGRAM-ID.
  bool computes_ = false;
};

}  // namespace

void findBrokenSentences(const Exhibit& exhibit, Diagnostics& flaws) {
  const bool doubted = !exhibit.isUsual || std::ranges::any_of(exhibit.outside.right, &Outside::Text::couldBeCode);
  if (doubted || !looksSound(exhibit.source)) SentenceChecker(exhibit, flaws).run();
}

}  // namespace cobfree

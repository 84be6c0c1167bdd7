#include "cobol/lines/directive.h"
#include "member/detect/trial.h"

namespace cobfree {
namespace {

/// A word of a line, with all that touches it.
struct PlacedWord {
  PlacedWord(const Source& source, const Token& token)
      : line(source.lines[token.line()]), last(source.lines[source.lastLineOf(token.line())]) {
    const std::string_view code = source.logicalText(line);
    const std::size_t begin = code.rfind(' ', token.offset()) + 1;
    const std::size_t end =
        std::min(code.find(' ', std::min<std::size_t>(token.end().offset, code.size())), code.size());
    text = code.substr(begin, end - std::min(begin, end));
    opensLine = begin == 0;
    endsLine = end == code.size();
    standsApart = code.substr(0, begin).ends_with("  ");
  }

  const Line& line;
  const Line& last;  ///< The line that continues it last.
  std::string_view text;
  bool opensLine = false;
  bool endsLine = false;
  bool standsApart = false;
};

/// `!P!-REC`, `<P>-REC`, `%P%`: what a caller replaces.
bool hasReplacedPart(std::string_view word) {
  const std::size_t open = word.find_first_of("!%@#&~^<[{(");
  if (open == kNone || open + 2 >= word.size() || !isAlphanumeric(word[open + 1])) return false;
  const std::size_t pair = std::string_view("<[{(").find(word[open]);
  return word.find(pair == kNone ? word[open] : ">]})"[pair], open + 2) != kNone;
}

/// Its program text starts as a comment, continuation, directive or debugging line does in column 7.
bool opensWithIndicator(const Line& line) {
  std::string_view code = line.codeText();
  if (code.empty()) return false;
  const std::string_view word = takeField(code);
  if (word[0] == '$') return dollarCardOf(line.codeText()) != DollarCard::Unknown;
  if (word[0] == '\\') return word.size() == 2 && isLetter(word[1]);
  return (equalsIgnoringCase(word, "D") && !code.empty()) || (contains("*/-?!", word[0]) && !hasReplacedPart(word));
}

/// A sequence number or tag that has slipped into the program text, on either side.
bool mayBeTag(const PlacedWord& word) {
  constexpr std::size_t kShortestNumber = 4;
  const bool shaped = hasShapeOfId(word.text) && word.text.size() <= kIdentificationWidth &&
                      (!allDigits(word.text) || word.text.size() >= kShortestNumber);
  return shaped && (word.opensLine || (word.endsLine && word.standsApart));
}

/// Tells the places that a layout could have caused.
class SyntaxErrorJudge {
 public:
  SyntaxErrorJudge(const Trial& trial, const Subject& subject)
      : trial_(trial),
        subject_(subject),
        source_(trial.source.value()),
        guessedForm_(!trial.formIsGiven && trial.reading.form != Form::Fixed),
        guessedMargin_(!subject.settings.format.rightMargin && trial.reading.rightMargin != kStandardMargin) {}

  enum class Verdict : std::uint8_t { Counts, Dialect, Replaced };

  Verdict judge(const SyntaxError& error) {
    const PlacedWord word(source_, error.token);
    const PlacedWord before(source_, error.before);
    if (touchesMargin(word) || touchesMargin(before) || word.line.joined != 0 || hasTextOnLeft(error) ||
        hasTextOnRight(error) || (!word.line.format.isFree() && hasShiftedHeader()))
      return Verdict::Counts;
    if (isReplaced(word) || isReplaced(before)) return Verdict::Replaced;
    const bool afterFirstWord = error.before.line() == error.token.line() && !error.before.is(Symbol::Level);
    const bool counts = isAtLeftBorder(word) || (afterFirstWord && isAtLeftBorder(before)) || mayBeTag(word) ||
                        mayBeTag(before) || opensWithIndicator(word.line) || word.text.starts_with('|');
    return counts ? Verdict::Counts : Verdict::Dialect;
  }

 private:
  /// The reading may have cut code off, or taken a scribble for code, in the place or among the words passed over
  /// there.
  [[nodiscard]] bool hasTextOnRight(const SyntaxError& error) const {
    for (const Outside::Text& right : within(trial_.outside.right, error)) {
      const Line& line = source_.lines[right.line];
      const bool runsOn = line.area.end - line.code.end + right.text.size() - trimLeft(right.text).size() <= 1;
      if (right.looksLikeCode || (runsOn && !right.isId)) return true;
    }
    for (std::size_t index = error.before.line(); (guessedForm_ || guessedMargin_) && index <= error.lastLine;
         ++index) {
      const Line& line = source_.lines[index];
      const std::string_view tail = line.code.end > kStandardMargin ? line.slice({kStandardMargin, line.code.end}) : "";
      if (!tail.empty() && isGuessed(line) &&
          (line.slice({0, kStandardMargin}).ends_with("  ") || tail.starts_with("  ") || hasShapeOfId(tail)))
        return true;
    }
    return cutBefore(trial_, error) != nullptr;
  }

  static std::span<const Outside::Text> within(const std::vector<Outside::Text>& texts, const SyntaxError& error) {
    return {std::ranges::lower_bound(texts, std::min(error.before.line(), error.lastLine), {}, &Outside::Text::line),
            std::ranges::upper_bound(texts, error.lastLine, {}, &Outside::Text::line)};
  }

  /// No directive has set the format of `line`.
  [[nodiscard]] bool isGuessed(const Line& line) const { return line.format.form == trial_.reading.form; }

  [[nodiscard]] bool isReplaced(const PlacedWord& word) const {
    const std::string_view text = word.text.substr(0, word.text.find_last_not_of(".,;") + 1);
    return subject_.isReplaced && text.size() > 1 && !isKeyword(text) && subject_.isReplaced(upperCase(text));
  }

  /// It opens its line left of area B, or in a column that only a guess at the format makes program text.
  [[nodiscard]] bool isAtLeftBorder(const PlacedWord& word) const {
    const Line& line = word.line;
    if (!word.opensLine || hasReplacedPart(word.text)) return false;
    return (!line.format.isFree() && line.indent() < kAreaAWidth) ||
           (guessedForm_ && isGuessed(line) && line.code.begin <= kSequenceWidth);
  }

  [[nodiscard]] bool touchesMargin(const PlacedWord& word) const {
    return word.endsLine && word.last.code.end == word.last.area.end && word.last.padding == 0 &&
           layoutOf(word.last.format, trial_.reading).pads && !word.last.format.isFree();
  }

  [[nodiscard]] bool hasTextOnLeft(const SyntaxError& error) const {
    return std::ranges::any_of(within(trial_.outside.left, error), [](const Outside::Text& left) {
      return !left.isId && std::ranges::any_of(left.text, isAlphanumeric);
    });
  }

  /// Then the whole deck may have been shifted.
  bool hasShiftedHeader() {
    if (!shiftedHeader_) {
      shiftedHeader_ = std::ranges::any_of(source_.lines, [](const Line& line) {
        return line.kind == LineKind::Code && !line.format.isFree() && line.indent() >= kAreaAWidth &&
               startsHeader(line.codeText()) && findIgnoringCase(line.codeText(), "DIVISION") != kNone &&
               !startsIgnoringCase(line.codeText(), "PROCEDURE");
      });
    }
    return *shiftedHeader_;
  }

  const Trial& trial_;
  const Subject& subject_;
  const Source& source_;
  bool guessedForm_;
  bool guessedMargin_;
  std::optional<bool> shiftedHeader_;
};

}  // namespace

void sortSyntaxErrors(Trial& trial, const Subject& subject) {
  ParseResult& parsed = trial.parsed;
  if (parsed.syntaxErrors.empty() && (parsed.doubts.empty() || trial.outside.right.empty())) return;
  SyntaxErrorJudge judge(trial, subject);
  for (const SyntaxError& error : std::exchange(parsed.syntaxErrors, {})) {
    using enum SyntaxErrorJudge::Verdict;
    const SyntaxErrorJudge::Verdict verdict =
        parsed.syntaxErrors.size() >= kMostSyntaxErrors ? Counts : judge.judge(error);
    if (verdict != Replaced) (verdict == Counts ? parsed.syntaxErrors : trial.dialect).push_back(error);
  }
  // Nothing is known to be wrong there, unless the margin has cut off what would mend it.
  for (const SyntaxError& error : parsed.doubts) {
    const Outside::Text* cut = parsed.syntaxErrors.size() < kMostSyntaxErrors ? cutBefore(trial, error) : nullptr;
    if (cut != nullptr && cut->couldBeCode && cut->line >= error.before.line()) parsed.syntaxErrors.push_back(error);
  }
}

bool mayBeDialect(const Trial& trial) {
  const std::vector<SyntaxError>& errors = trial.parsed.syntaxErrors;
  const auto isWithinLine = [&](const SyntaxError& error) {
    const PlacedWord word(trial.source.value(), error.token);
    return !opensWithIndicator(word.line) && !mayBeTag(word);
  };
  return trial.parsed.phrases > 0 &&
         2 * static_cast<std::size_t>(std::ranges::count_if(errors, isWithinLine)) > errors.size();
}

const Outside::Text* cutBefore(const Trial& trial, const SyntaxError& error) {
  constexpr std::size_t kLongestStatement = 8;
  const std::vector<Outside::Text>& right = trial.outside.right;
  for (auto at = std::ranges::upper_bound(right, error.token.line(), {}, &Outside::Text::line); at != right.begin();) {
    --at;
    if (at->line + kLongestStatement < error.before.line()) break;
    const Line& line = trial.source.value().lines[at->line];
    const bool partsWord =
        line.code.end == line.area.end && isWordCharacter(at->text[0]) && at->line >= error.before.line();
    if (partsWord || makesSenseWidened(trial.source.value(), at->line, error.token.line())) return &*at;
  }
  return nullptr;
}

}  // namespace cobfree

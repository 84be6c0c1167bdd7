#include <set>

#include "member/detect/trial.h"

namespace cobfree {
namespace {

class FaultFinder {
 public:
  FaultFinder(Trial& trial, const Settings& settings, Names& names)
      : trial_(trial), source_(trial.source.value()), settings_(settings), names_(names) {}

  void run() {
    for (const Outside::Text& right : trial_.outside.right) checkRightMargin(right);
    const Reading& reading = source_.reading;
    const bool guessedForm = !trial_.formIsGiven && reading.form != Form::Fixed && reading.form != Form::Trimmed;
    const bool guessedMargin = !settings_.format.rightMargin && reading.rightMargin != kStandardMargin;
    for (std::size_t index = 0, end = source_.lines.size(); index < end; ++index) {
      const Line& line = source_.lines[index];
      if (line.kind == LineKind::Code && !line.code.empty() && opensWithLoneD(line) && !followsLevelNumber(index))
        loneDs_.push_back(index);
      if (line.kind == LineKind::Code && line.codeText().starts_with('-')) checkStrayHyphen(index);
      if (line.commentKind == CommentKind::Entry) checkCommentEntry(index);
      if (line.debugging || line.kind == LineKind::Continuation) checkIndicator(index);
      if (line.hasProgramText() && line.format.form == reading.form && (guessedForm || guessedMargin))
        checkCard(index, guessedForm);
    }
    checkStrayDebuggingLines();
    if (guessedMargin) checkPadding();
    if (!settings_.text.tabWidth && reading.storage.tabWidth > kNarrowTab) checkTabs();
  }

 private:
  static constexpr std::size_t kNarrowTab = 4;

  void add(Code code, std::size_t index, std::size_t offset, const std::string& what) {
    trial_.faults.add(diagnose(code, source_.locate(index, offset), what));
  }

  /// The whole is a word of the program, and the half is not:
  ///            MOVE CUSTOMER-BALANCE-BROUGHT-FORWARD TO      STATEMENT-TO|TAL
  void checkRightMargin(const Outside::Text& right) {
    const Line& line = source_.lines[right.line];
    if (line.embedded && right.couldBeCode && readsSqlPastMargin())
      return add(Code::MarginCutsText, right.line, line.area.end, "the margin cuts SQL that a directive lets run on");
    if (line.code.empty() || line.code.end < line.area.end) return;
    if (partsCharacter(line))
      return add(Code::MarginCutsText, right.line, line.area.end - 1, "the margin cuts a character in two");
    const std::string_view half = trailingWord(line.codeText());
    const std::string whole = std::string(half).append(leadingWord(right.text));
    if (half.empty() || whole == half || line.debugging || line.joined != 0 || line.kind != LineKind::Code ||
        names_.knows(half, timesCut(half)))
      return;
    // Neither is known if the name is a copybook's. Then the rest must look like no tag.
    const std::string_view rest = leadingWord(right.text);
    const bool runsOn = contains(half, '-') && std::ranges::none_of(rest, isDigit) && !right.isId && copiesBook();
    if (names_.knows(whole, 0) || runsOn)
      add(Code::MarginCutsText, right.line, line.area.end - half.size(),
          fmt::format("the margin cuts {} in two", cited(source_, whole)));
  }

  /// A half does not become a known name by being cut twice.
  std::size_t timesCut(std::string_view half) {
    if (halves_.empty()) {
      for (const Outside::Text& right : trial_.outside.right) {
        const Line& line = source_.lines[right.line];
        if (line.code.end == line.area.end && isWordCharacter(right.text[0])) ++halves_[trailingWord(line.codeText())];
      }
    }
    return std::max<std::size_t>(halves_[half], 1);
  }

  [[nodiscard]] bool copiesBook() const {
    return !source_.outline().statements.empty() || source_.outline().units.empty();
  }

  /// A margin may also pass between the two columns of a wide character that is kept whole.
  [[nodiscard]] bool partsCharacter(const Line& line) const {
    std::size_t at = line.code.begin;
    while (at < line.area.end) at += characterSize(line.raw().substr(at), source_.text.encoding->charset);
    return at > line.area.end;
  }

  /// `$SET SQL(sourceformat=variable)`
  bool readsSqlPastMargin() {
    if (!wideSql_) {
      wideSql_ = std::ranges::any_of(source_.lines, [](const Line& line) {
        return line.kind == LineKind::Directive && findIgnoringCase(line.codeText(), "SOURCEFORMAT=VARIABLE") != kNone;
      });
    }
    return *wideSql_;
  }

  /// `      DISPLAY` is no debugging line, and `   END-IF` no continuation.
  void checkIndicator(std::size_t index) {
    const Line& line = source_.lines[index];
    if (line.floatingDebugging || line.indent() > 0 || line.area.begin != line.sequenceSize + 1U) return;
    const std::string_view half = leadingWord(line.codeText());
    const std::size_t before = trailingWord(line.slice({0, line.area.begin})).size();
    const std::string_view whole = line.slice({line.area.begin - before, line.area.begin + half.size()});
    if (!half.empty() && (isKeyword(whole) || (names_.knows(whole) && !names_.knows(half, 1))))
      add(Code::AmbiguousFormat, index, line.sequenceSize, "the indicator area cuts a word");
  }

  /// A header in area B is a part of the comment-entry above, and so is the rest of the program. But remarks may well
  /// speak of a header that the program goes on to have.
  void checkCommentEntry(std::size_t index) {
    std::string_view text = source_.lines[index].codeText();
    if (!startsHeader(text)) return;
    if (!headers_) {
      headers_.emplace();
      for (const Line& line : source_.lines) {
        if (line.kind == LineKind::Code && startsHeader(line.codeText()))
          headers_->insert(upperCase(leadingWord(line.codeText())));
      }
    }
    const std::string_view first = leadingWord(takeField(text));
    const std::string_view rest = trimLeft(trimLeft(text).substr(leadingWord(trimLeft(text)).size()));
    const bool bare = isUnitHeader(first) || isOneOf(leadingWord(rest), {"", "USING", "RETURNING", "CHAINING"});
    if (bare && !headers_->contains(upperCase(first)))
      trial_.faults.add(diagnose(Code::HeaderInEntry, source_.locate(index)));
  }

  /// Nothing is subtracted from a text:
  ///        -    "REST OF A LITERAL"
  void checkStrayHyphen(std::size_t index) {
    const Line& line = source_.lines[index];
    const std::string_view rest = trimLeft(line.codeText().substr(1));
    if (!line.embedded && !line.inBranch && !rest.empty() && isQuote(rest[0]) &&
        line.code.begin < kSequenceWidth + kAreaAWidth)
      add(Code::AmbiguousFormat, index, line.code.begin, "this hyphen stands beside the indicator area");
  }

  static bool opensWithLoneD(const Line& line) {
    const std::string_view text = line.codeText();
    return upper(text[0]) == 'D' && !line.embedded && (text.size() == 1 || text.substr(1).starts_with("  "));
  }

  /// The code before the line ends with a period and a number, so that its first word names an item.
  [[nodiscard]] bool followsLevelNumber(std::size_t index) const {
    const Line* line = source_.codeBefore(index);
    const std::string_view code = line == nullptr ? "" : line->codeText();
    const std::string_view level = trailingWord(code);
    if (line == nullptr || level.empty() || !allDigits(level)) return false;
    if (level.size() < code.size()) return trim(code.substr(0, code.size() - level.size())).ends_with('.');
    const Line* before = source_.codeBefore(static_cast<std::size_t>(line - source_.lines.data()));
    return before == nullptr || before->codeText().ends_with('.');
  }

  /// A D that stands apart at the start of a line, and nowhere else, is an indicator in the wrong column.
  void checkStrayDebuggingLines() {
    if (loneDs_.empty() || names_.knows("D", loneDs_.size())) return;
    const auto opensStatement = [&](std::size_t index) {
      return isVerb(leadingWord(trimLeft(source_.lines[index].codeText().substr(1))));
    };
    if (const auto first = std::ranges::find_if(loneDs_, opensStatement); first != loneDs_.end())
      add(Code::AmbiguousFormat, *first, source_.lines[*first].code.begin, "this D stands beside the indicator area");
  }

  /// A guess may not make names of numbers, tags and indicators.
  void checkCard(std::size_t index, bool guessedForm) {
    const Line& line = source_.lines[index];
    if (guessedForm && opensLikeCard(line))
      add(Code::AmbiguousFormat, index, line.code.begin, "a sequence number, tag or indicator would be program text");
    for (const std::size_t margin : {kStandardMargin, kStandardMargin - kSequenceWidth}) {
      if ((guessedForm || margin == kStandardMargin) && endsInTag(index, margin))
        add(Code::AmbiguousFormat, index, margin, "this tag would be program text");
    }
  }

  /// AM0412     DISPLAY A
  ///       D    DISPLAY A
  bool opensLikeCard(const Line& line) {
    const std::string_view word = leadingWord(line.codeText());
    const std::string_view rest = line.codeText().substr(word.size());
    const bool indicator = word.size() == 1 && isLetter(word[0]) && line.code.begin % kSequenceWidth == 0 &&
                           line.code.begin <= kSequenceWidth;
    const bool tag = line.code.begin == 0 && word.size() <= kSequenceWidth && hasShapeOfId(word);
    return (indicator || tag) && (rest.starts_with("  ") || isVerb(leadingWord(trimLeft(rest)))) &&
           !startsIgnoringCase(trimLeft(rest), "SECTION") && !trimLeft(rest).starts_with('.') && !names_.knows(word, 1);
  }

  /// A word that starts right after `margin`, stands apart and ends the line, and that the program has no use for.
  bool endsInTag(std::size_t index, std::size_t margin) {
    const Line& line = source_.lines[index];
    if (line.code.end <= margin || line.code.end > margin + kIdentificationWidth || line.code.begin >= margin)
      return false;
    const std::string_view tag = line.slice({margin, line.code.end});
    const std::string_view before = line.slice({line.code.begin, margin});
    return before.ends_with("  ") && hasShapeOfId(tag) && !needsOperand(trailingWord(trimRight(before))) &&
           !names_.knows(tag, 1) && !source_.inLiteral(index, margin) &&
           (!allDigits(tag) || tag.size() == kIdentificationWidth);
  }

  /// A literal that is filled with blanks up to a guessed margin has a value that nobody wrote.
  void checkPadding() {
    for (const Joint& joint : source_.joints) {
      const Line* line = paddedLineBefore(source_, joint);
      if (line != nullptr && line->format.form == Form::Fixed && line->padding >= kIdentificationWidth)
        add(Code::MarginCutsText, joint.line, kSequenceWidth,
            "this literal is continued as if the margin were narrower");
    }
  }

  /// Nobody types a D beside the indicator area. Where tabs put it there, and narrower ones would not, the tabs were
  /// narrower.
  void checkTabs() {
    for (const Text::Tab& tab : source_.text.tabs) {
      const Line& line = source_.lines[tab.line];
      if (tab.offset < kNarrowTab && line.code.begin == tab.offset + tab.blanks + kSequenceWidth - kNarrowTab &&
          line.kind == LineKind::Code && line.sequenceSize > 0 && startsIgnoringCase(line.codeText(), "D ") &&
          isVerb(leadingWord(trimLeft(line.codeText().substr(1)))))
        add(Code::AmbiguousFormat, tab.line, line.code.begin,
            "this D stands where narrower tabs would have an indicator");
    }
  }

  Trial& trial_;
  const Source& source_;
  const Settings& settings_;
  Names& names_;
  std::vector<std::size_t> loneDs_;
  std::optional<std::set<std::string>> headers_;
  std::map<std::string_view, std::size_t> halves_;
  std::optional<bool> wideSql_;
};

}  // namespace

void findFaults(Trial& trial, const Settings& settings, Names& names) {
  FaultFinder(trial, settings, names).run();
  findMiscountedColumns(trial, settings, names);
}

const Line* paddedLineBefore(const Source& source, const Joint& joint) {
  const Line& line = source.lineBefore(joint);
  return joint.inLiteral && !line.floatingContinuation && line.padding > 0 ? &line : nullptr;
}

}  // namespace cobfree

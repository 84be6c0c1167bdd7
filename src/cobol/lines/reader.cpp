#include "cobol/lines/reader.h"

#include "cobol/lines/continuation.h"
#include "cobol/lines/directive.h"
#include "cobol/lines/margins.h"

namespace cobfree {
namespace {

constexpr std::size_t kMostErrors = 20;

/// `takeLine` without a call, which would cost more than the few blocks of a card.
std::string_view takeShortLine(std::string_view& text) {
  const std::size_t end = findNearby(text, 0, '\n');
  const std::string_view line(text.data(), end > 0 && text[end - 1] == '\r' ? end - 1 : end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return line;
}

/// Classifies each line by its indicator and first word, then hands it to the part that knows its rules. The rare ways
/// are kept out of line, so that the common one stays one small loop.
class Reader {
 public:
  Reader(SourceLines& source, Diagnostics& diagnostics, Way way)
      : source_(source),
        reading_(source.reading),
        diagnostics_(diagnostics),
        scanner_(source.text.encoding->charset, reading_.vendorComments.bar),
        joiner_(source, scanner_, diagnostics),
        identification_(source, diagnostics),
        shortWay_(way == Way::Shortest && source.text.widths.empty()) {
    switchTo({source.reading.form});
  }

  bool run() {
    source_.lines.reserve(std::min(countLineEnds(source_.text.chars) + 1, kMostLines));
    for (std::string_view rest = source_.text.chars; !rest.empty(); ++index_) {
      if (diagnostics_.size() > checked_ + kMostErrors && tooManyErrors()) return false;
      if (shortWay_) takePlainLines(rest);
      if (index_ == kMostLines) {
        diagnostics_.add(diagnose(Code::LimitExceeded, {}, kTooManyLines));
        return false;
      }
      readLine(takeShortLine(rest));
    }
    joiner_.interrupt({});
    source_.complete = true;
    return sawListing_;
  }

 private:
  [[gnu::noinline]] bool tooManyErrors() {
    checked_ = diagnostics_.size();
    return diagnostics_.failed();
  }

  void switchTo(ReferenceFormat format) {
    format_ = format;
    layout_ = layoutOf(format, reading_);
  }

  /// A line with what the reader's state says of it.
  [[nodiscard]] Line nextLine() const {
    Line line;
    line.format = format_;
    line.inBranch = !branches_.empty() && format_.isFree();
    return line;
  }

  /// It leaves the last line of the text.
  void takePlainLines(std::string_view& rest) {
    const bool settled = identification_.followsNothing() && !joiner_.literalOpen();
    const Lexer& lexer = scanner_.lexer();
    const Plain plain = identification_.outsidePrograms()       ? Plain::RemarksBetweenCards
                        : settled && !lexer.isInsideInsertion() ? Plain::RemarksAndCode
                        : settled && lexer.isAmidBlock()        ? Plain::RemarksAndEmbedded
                                                                : Plain::Remarks;
    rest.remove_prefix(readPlainLines(rest, layout_, nextLine(), plain, source_));
    const std::size_t first = std::exchange(index_, source_.lines.size());
    for (std::size_t index = index_; index-- > first;) {
      if (source_.lines[index].kind == LineKind::Code) return joiner_.start(index);
    }
  }

  template <typename... Arguments>
  [[gnu::noinline]] void report(Code code, std::size_t offset, const Arguments&... arguments) {
    diagnostics_.add(diagnose(code, source_.locate(index_, offset), arguments...));
  }

  void readLine(std::string_view raw) {
    Line& line = source_.lines.emplace_back(nextLine());
    line.prefixSize = std::min(static_cast<std::size_t>(reading_.prefix), raw.size());
    raw.remove_prefix(line.prefixSize);
    line.data = raw.data();
    line.size = static_cast<std::uint32_t>(raw.size());
    const Text& text = source_.text;
    const bool plain = text.widths.empty() && (text.plain || isPrintableAscii(raw));
    const std::uint8_t* widths = plain ? nullptr : blankOddSpaces(source_, index_, layout_, widths_, diagnostics_);
    const char indicator = splitAreas(line, widths, layout_);
    const bool mayIgnoreAreas = identification_.outsidePrograms() || reading_.vendorComments.column1 ||
                                reading_.column1Debugging || mayBeHostLine(line.raw());
    if (mayIgnoreAreas && readColumnBound(line)) return;
    if (indicator == ' ') [[likely]] {
      readText(line, false);
    } else if (indicator == '*' || indicator == '/') {
      line.floatingComment = indicator == '*' && line.slice(line.area).starts_with('>');
      makeComment(line, line.area.begin + (line.floatingComment ? 1 : 0),
                  indicator == '/' ? CommentKind::PageEject : CommentKind::Plain);
    } else if (contains(reading_.commentIndicators, upper(indicator))) {
      makeComment(line, line.sequenceSize, CommentKind::Plain);  // The letter says why the line is off.
    } else if (indicator == '|' && reading_.vendorComments.bar) {
      makeComment(line, line.area.begin, CommentKind::Plain);
    } else if (indicator == '-' || upper(indicator) == 'D') {
      line.debugging = indicator != '-';
      if (line.debugging && line.sequenceArea() == "    >>") line.sequenceSize = 0;  // Dual form's `>>D`.
      readText(line, indicator == '-');
    } else if (indicator == '$') {
      readDollarCard(line);
    } else if (indicator == '>' && line.slice(line.area).starts_with('>')) {
      line.area.begin = line.sequenceSize;
      readText(line, false);
    } else {
      report(Code::UnknownIndicator, line.sequenceSize,
             printable(forDisplay(line.slice({line.sequenceSize, line.area.begin}), *source_.text.encoding)));
    }
  }

  [[gnu::noinline]] void readDollarCard(Line& line) {
    line.area.begin = line.sequenceSize;
    const std::string_view text = trimRight(line.slice(line.area));
    const DollarCard card = dollarCardOf(text);
    if (card == DollarCard::Directive) return readText(line, false);
    if (card == DollarCard::Option) joiner_.interrupt("an option card");
    if (card == DollarCard::Option && makeCard(line, line.area.begin)) return;
    report(Code::HostLine, line.area.begin,
           fmt::format("the card {} may change what is compiled",
                       printable(forDisplay(text.substr(0, 40), *source_.text.encoding))));
  }

  /// Reads the lines that ignore the areas of the reference format.
  [[gnu::noinline]] bool readColumnBound(Line& line) {
    const std::string_view raw = line.raw();
    if (isLibraryInclude(raw)) {
      joiner_.interrupt("a library statement");
      line.kind = LineKind::LibraryInclude;
      line.code = {raw.front() == '-' ? 0 : kSequenceWidth + 1, trimmedSize(raw.substr(0, kStandardMargin))};
      line.area = {line.code.begin, raw.size()};
      line.sequenceSize = 0;
      return true;
    }
    if ((reading_.vendorComments.column1 || reading_.column1Debugging) && readColumn1(line)) return true;
    if (const std::optional<std::size_t> begin = findNonStopLine(raw, layout_)) {
      if (const std::string_view word = nonStopSwitchIn(raw.substr(*begin), identification_.outsidePrograms());
          !word.empty()) {
        report(Code::HostLine, *begin, fmt::format("the NonStop directive ?{} changes what is compiled", word));
      }
      return makeCard(line, *begin);
    }
    if (isConditionalLine(raw, layout_)) {
      report(Code::HostLine, 0,
             fmt::format("the OpenVMS conditional line {} is compiled only on request", raw.substr(0, 2)));
      return true;
    }
    if (isEquelLine(raw) && !from(raw, kSequenceWidth).starts_with('*')) {
      report(Code::HostLine, 0, "## marks this line for a precompiler, which looks for it in column 1");
      return true;
    }
    if (!identification_.outsidePrograms()) return false;
    if (const std::optional<std::string_view> base = findBasis(raw)) {
      report(Code::Basis, 0, fmt::format("this member edits {} by sequence number", printable(*base)));
      return true;
    }
    std::optional<std::size_t> card = findOptionCard(raw);
    const std::string_view text = trim(line.slice(line.area));
    const bool runsOn =
        optionsAreOpen_ && !card && continuesOptions(text) && line.slice({line.sequenceSize, line.area.begin}) == " ";
    if (runsOn) card = static_cast<std::size_t>(text.data() - line.data);
    if (card) optionsAreOpen_ = (runsOn || startsIgnoringCase(text, "PROCESS ")) && !text.ends_with('.');
    return card && makeCard(line, *card);
  }

  /// Micro Focus's indicators: an asterisk in any form, and in free form a slash or D too.
  bool readColumn1(Line& line) {
    const std::string_view raw = line.raw();
    const bool free = format_.isFree();
    if (free && startsIgnoringCase(raw, "D ")) {
      line.area.begin = 1;
      line.debugging = true;
      readText(line, false);
      return true;
    }
    if (!reading_.vendorComments.column1) return false;
    if (free ? raw.starts_with("*>") || !(raw.starts_with('*') || raw.starts_with('/')) : !raw.starts_with('*'))
      return false;
    line.sequenceSize = 0;
    line.area.begin = 1;
    makeComment(line, raw.starts_with("*>") ? 2 : 1, raw[0] == '/' ? CommentKind::PageEject : CommentKind::Plain);
    return true;
  }

  /// A card for the host's compiler or library, which starts at `begin`.
  static bool makeCard(Line& line, std::size_t begin) {
    if (begin < line.area.begin) {
      if (begin < line.sequenceSize) line.sequenceSize = 0;
      line.area.begin = static_cast<std::uint32_t>(begin);
    }
    line.code = {begin, std::max(begin, trimmedSize(line.raw().substr(0, line.area.end)))};
    makeComment(line, line.area.begin, CommentKind::Listing);
    return true;
  }

  static void makeComment(Line& line, std::size_t begin, CommentKind kind) {
    line.kind = LineKind::Comment;
    line.commentKind = kind;
    line.hasComment = true;
    line.debugging = false;
    line.comment = {begin, std::max(begin, trimmedSize(line.raw().substr(0, line.area.end)))};
  }

  void readText(Line& line, bool hyphen) {
    const std::string_view text = line.slice({0, line.area.end});
    const std::size_t begin = skipSpaces(text, line.area.begin);
    line.code = {begin, std::max(begin, trimmedSize(text))};
    if (hyphen && !line.code.empty()) {
      if (!identification_.continuesEntry(line, layout_)) return continueLine(line, true);
    }
    if (line.code.empty()) return;
    if (format_.isFree() && line.size > kLongestFreeLine) checkLength(line);
    const char first = line.data[line.code.begin];
    if (first == '>' || first == '$' || first == '*' || first == '|') {
      if (readFloating(line)) return;
    }
    if (identification_.continuesEntry(line, layout_) || identification_.startsEntry(index_)) {
      joiner_.interrupt("a comment-entry");
      return makeComment(line, line.data[line.sequenceSize] == ' ' ? line.area.begin : line.sequenceSize,
                         CommentKind::Entry);
    }
    readCode(line);
  }

  [[gnu::noinline]] void checkLength(const Line& line) {
    const std::size_t length = columnsOf(trimRight(line.raw()), source_.text.encoding->charset, Columns::Characters);
    if (length > kLongestFreeLine) report(Code::LongFreeLine, kLongestFreeLine, length);
  }

  /// Reads a leading floating indicator; true if that settles the line.
  [[gnu::noinline]] bool readFloating(Line& line) {
    if (startsFloatingDebugging(line.codeText())) {
      if (line.debugging) report(Code::MisplacedDebugging, line.code.begin, ">>D stands on a debugging line");
      line.debugging = line.floatingDebugging = true;
      line.code = {skipSpaces(line.raw().substr(0, line.code.end), line.code.begin + 3), line.code.end};
      if (line.code.empty()) return true;
    }
    if (const bool bar = reading_.vendorComments.bar && line.codeText().starts_with('|');
        bar || line.codeText().starts_with("*>")) {
      line.floatingComment = true;
      makeComment(line, line.code.begin + (bar ? 1 : 2), CommentKind::Plain);
      line.code.end = line.code.begin;
      return true;
    }
    if (!startsDirective(line.codeText()) && !startsFloatingDebugging(line.codeText())) return false;
    readDirective(line);
    return true;
  }

  void readCode(Line& line) {
    if (joiner_.expectsFloatingPart()) return continueLine(line, false);
    if (joiner_.literalOpen()) joiner_.interrupt({});
    line.kind = LineKind::Code;
    const Scan scan = scanner_.scan(line, line.code.begin, 0, source_.bytesAfter(line));
    line.notable = scan.notable;
    apply(line, scan);
    if (line.code.empty()) {
      line.kind = LineKind::Comment;
      line.debugging = false;
    } else if (scan.openQuote == 0 && !line.debugging && !line.embedded && mayBeListingStatement(line.codeText()) &&
               isListingStatement(line.codeText())) {
      joiner_.interrupt("a listing statement");
      line.floatingComment = false;
      makeComment(line, line.area.begin, CommentKind::Listing);
      sawListing_ = true;
    } else {
      joiner_.start(index_, scan);
      identification_.follow(line, scanner_.tokens());
    }
  }

  [[gnu::noinline]] void continueLine(Line& line, bool hyphen) {
    line.kind = LineKind::Continuation;
    apply(line, joiner_.append(index_, hyphen));
  }

  void apply(Line& line, const Scan& scan) {
    if (scan.unspacedComment != kNone && !line.inBranch) report(Code::CommentNeedsSpace, scan.unspacedComment);
    if (scan.strayDirective != kNone && line.kind != LineKind::Directive && !line.inBranch) {
      const std::string_view stray = line.raw().substr(scan.strayDirective);
      if (startsFloatingDebugging(stray)) {
        report(Code::MisplacedDebugging, scan.strayDirective, ">>D stands after program text");
      } else if (!directiveName(stray).empty() && stray[2] != ' ') {
        report(Code::BadDirective, scan.strayDirective, "a directive stands after program text");
      }
    }
    line.scanned = std::ranges::any_of(line.codeText(), isQuote);
    if (scan.commentBegin != kNone) {
      line.comment = {scan.commentBegin, line.code.end};
      line.hasComment = line.floatingComment = true;
    }
    line.code.end = static_cast<std::uint32_t>(scan.codeEnd);
    line.floatingContinuation = scan.floating;
    line.embedded = scan.embedded;
  }

  [[gnu::noinline]] void readDirective(Line& line) {
    const std::string_view name = directiveName(line.codeText());
    if (name.empty() && line.inBranch) return readCode(line);
    if (line.debugging) report(Code::MisplacedDebugging, line.code.begin, "a directive stands on a debugging line");
    if (name.empty()) report(Code::BadDirective, line.code.begin, "a word must follow the directive's indicator");
    if (equalsIgnoringCase(name, "PAGE")) {
      return makeComment(line, static_cast<std::size_t>(name.data() - line.data) + name.size(),
                         CommentKind::PageDirective);
    }
    joiner_.interrupt("a directive");
    line.kind = LineKind::Directive;
    Scan scan = ProgramText(source_.text.encoding->charset, false).scan(line, line.code.begin);
    scan.embedded = false;
    if (scan.floating) scan = {.codeEnd = line.code.end};
    // A directive's free text may hold a lone apostrophe, which must not hide a comment.
    if (const std::size_t at = line.raw().substr(0, line.code.end).find(" *>", scan.literalBegin);
        scan.openQuote != 0 && at != kNone) {
      scan = {.codeEnd = trimmedSize(line.raw().substr(0, at)), .commentBegin = at + 3};
    }
    apply(line, scan);
    followBranches(name, line);
    if (const std::optional<SourceDirective> directive = parseSourceDirective(line.codeText()))
      changeFormat(line, *directive);
  }

  void followBranches(std::string_view name, const Line& line) {
    const Branching branching = branchingOf(name);
    if (branching == Branching::Opens) branches_.push_back(format_);
    if (branches_.empty() || branching == Branching::None) return;
    if (branches_.back() != format_) report(Code::ConditionalSource, line.code.begin);
    if (branching == Branching::Closes) branches_.pop_back();
  }

  void changeFormat(Line& line, const SourceDirective& directive) {
    line.kind = LineKind::SourceDirective;
    if (!directive.fault.empty()) report(Code::BadDirective, line.code.begin + directive.faultOffset, directive.fault);
    if (!directive.rest.empty()) {
      const std::size_t begin = source_.joinedText.size();
      source_.joinedText.append(directive.rest);
      source_.joined.push_back({{begin, source_.joinedText.size()}, {}});
      line.joined = static_cast<std::uint32_t>(source_.joined.size());
    }
    identification_.endEntry();
    const ReferenceFormat before = std::exchange(previous_, format_);
    switchTo(directive.previous ? before : directive.format);
  }

  SourceLines& source_;
  const Reading& reading_;
  Diagnostics& diagnostics_;
  ProgramText scanner_;
  Joiner joiner_;
  IdentificationTracker identification_;
  bool shortWay_;
  ReferenceFormat format_;
  ReferenceFormat previous_;  ///< The one before the last directive.
  Layout layout_;
  std::vector<ReferenceFormat> branches_;  ///< The format at each open conditional directive.
  std::vector<std::uint8_t> widths_;
  std::size_t index_ = 0;
  std::size_t checked_ = 0;
  bool sawListing_ = false;
  bool optionsAreOpen_ = false;  ///< The last card was of a PROCESS statement, and had no period.
};

}  // namespace

bool classifyLines(SourceLines& source, Diagnostics& diagnostics, Way way) {
  return Reader(source, diagnostics, way).run();
}

}  // namespace cobfree

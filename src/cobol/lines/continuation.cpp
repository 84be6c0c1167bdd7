#include "cobol/lines/continuation.h"

namespace cobfree {
namespace {

bool isNotable(const Token& token) {
  const Symbol symbol = token.symbol();
  const bool changesBlock = token.zone() == Zone::Embedded &&
                            (symbol == Symbol::Period || symbol == Symbol::Delimiter || symbol == Symbol::CommentWord);
  return changesBlock || symbol == "COPY"_word || symbol == "REPLACE"_word || symbol == "EXEC"_word ||
         symbol == "END-EXEC"_word || symbol == "DEBUGGING"_word || vocabulary().unitHeaders[indexOf(symbol)];
}

/// Takes the comment off the end of `tokens`.
void takeComment(std::string_view text, std::size_t begin, std::vector<Token>& tokens, Scan& scan) {
  const std::size_t at = tokens.back().offset();
  const bool bar = text[at] == '|';
  // Compilers take it after a period or a literal too.
  if (!bar && at > begin && !contains(" .\"'", text[at - 1])) scan.unspacedComment = at;
  scan.commentBegin = at + (bar ? 1 : 2);
  tokens.pop_back();
  scan.codeEnd = tokens.empty() ? begin : tokens.back().end().offset;
}

/// `"ABC"-`
bool endsInFloatingContinuation(std::string_view text, std::span<const Token> tokens) {
  if (tokens.size() < 2 || tokens.back().textIn(text) != "-") return false;
  const Token& literal = tokens[tokens.size() - 2];
  return literal.is(Symbol::Literal) && literal.touches(tokens.back()) && literal.zone() != Zone::Embedded;
}

/// The separator or indicator that joining `before` and `after` would make out of two halves; else empty.
std::string_view splitPair(std::string_view before, std::string_view after) {
  const auto endsInOddRun = [&] { return (before.size() - (before.find_last_not_of(before.back()) + 1)) % 2 == 1; };
  for (const std::string_view pair : {"*>", ">>", "==", "::"}) {
    if (before.back() == pair[0] && after.front() == pair[1] && (pair[0] != pair[1] || endsInOddRun())) return pair;
  }
  if (isQuote(before.back()) &&
      (after == "-" || (after.starts_with("- ") && trimLeft(after.substr(1)).starts_with("*>")))) {
    return "the floating continuation indicator";
  }
  return {};
}

}  // namespace

Scan ProgramText::scan(const Line& line, std::size_t begin, char openQuote, std::size_t readable) {
  // The short way passes over lines, so nothing that they could change may last.
  if (!lexer_.isInsideInsertion()) lexer_ = fresh_;
  const std::string_view text = line.slice({0, line.code.end});
  Scan scan{.codeEnd = line.code.end, .embedded = lexer_.isEmbedded()};
  tokens_.clear();
  lexer_.cut({text, 0, line.debugging, begin, openQuote, readable}, tokens_);
  if (!tokens_.empty() && tokens_.back().is(Symbol::Comment)) takeComment(text, begin, tokens_, scan);
  for (const Token& token : std::span(tokens_).subspan(openQuote != 0 ? 1 : 0)) {
    const std::size_t at = token.offset();
    scan.embedded = scan.embedded || token.zone() == Zone::Embedded;
    scan.notable = scan.notable || isNotable(token);
    if (token.isLiteral()) {
      scan.literalBegin = at + Literal(token.textIn(text)).prefix.size();
      openQuote = text[scan.literalBegin];
    } else if (text[at] == '>' && text.substr(at).starts_with(">>") && (at == begin || text[at - 1] == ' ') &&
               token.zone() != Zone::Embedded) {
      scan.strayDirective = std::min(scan.strayDirective, at);
    }
  }
  scan.floating = endsInFloatingContinuation(text, tokens_);
  if (scan.floating) scan.codeEnd = tokens_.back().offset() - 1;
  if (scan.floating || (!tokens_.empty() && tokens_.back().is(Symbol::OpenLiteral))) scan.openQuote = openQuote;
  scan.embeddedComment = !tokens_.empty() && tokens_.back().is(Symbol::SqlComment);
  return scan;
}

void Joiner::report(Code code, std::size_t index, std::string_view argument) {
  diagnostics_.add(diagnose(code, source_.locate(index), argument));
}

void Joiner::remember(std::size_t index, const Scan& scan) {
  last_ = index;
  scan_ = scan;
  if (scan.literalBegin == kNone) return;
  literalLine_ = index;
  literalOffset_ = scan.literalBegin;
  literalHasHyphen_ = literalFloats_ = false;
}

void Joiner::start(std::size_t index, const Scan& scan) {
  head_ = index;
  remember(index, scan);
}

void Joiner::interrupt(std::string_view reason) {
  if (literalOpen()) {
    Line& line = source_.lines[literalLine_];
    const bool dead = line.debugging && line.joined == 0 && line.kind == LineKind::Code && !line.floatingContinuation;
    const Location place = source_.locate(literalLine_, literalOffset_);
    diagnostics_.add(dead ? diagnose(Code::BrokenDebugging, place)
                     : line.inBranch && !scan_.floating
                         ? diagnose(Code::SuspectText, place, "this literal is not closed, so its branch must be off")
                         : diagnose(Code::UnclosedLiteral, place));
    if (dead) {
      line.kind = LineKind::Comment;
      line.commentKind = CommentKind::WasDebugging;
      line.comment = {line.floatingDebugging ? line.code.begin - 1 : line.area.begin, line.code.end};
      line.hasComment = true;
      line.debugging = line.floatingDebugging = false;
    }
  }
  head_ = kNone;
  scan_ = {};
  interruption_ = reason;
}

Joiner::Resumption Joiner::resumeLiteral(std::size_t index, bool hyphen) {
  const Line& line = source_.lines[index];
  const Line& before = source_.lines[last_];
  const char first = line.code.empty() ? ' ' : line.data[line.code.begin];
  // Db2 lets either quote resume a string.
  const bool resumes = first == scan_.openQuote || (before.embedded && isQuote(first));
  if (!resumes) report(Code::ContinuationQuote, index, {&scan_.openQuote, 1});
  if (hyphen && (scan_.floating || literalFloats_)) report(Code::MixedContinuation, index);
  if (!hyphen && line.debugging != before.debugging) {
    report(Code::MisplacedDebugging, index, "only a part of this literal is on a debugging line");
  }
  const Line& opening = source_.lines[literalLine_];
  if (hyphen && !literalHasHyphen_ &&
      isOneOf(trailingWord(opening.slice({opening.code.begin, literalOffset_})), {"N", "NX"})) {
    report(Code::NationalContinuation, index);
  }
  literalHasHyphen_ = hyphen;
  literalFloats_ = !hyphen;
  // An open literal runs to the right margin, with all the blanks before it.
  return {line.code.begin + (isQuote(first) ? 1U : 0U),
          scan_.floating ? "" : before.slice({before.code.end, before.area.end}), true};
}

Joiner::Resumption Joiner::resumeText(std::size_t index) {
  const Line& line = source_.lines[index];
  const Line& before = source_.lines[last_];
  const std::string_view text = line.codeText();
  const std::string_view previous = source_.logicalText(source_.lines[head_]);
  if (text.empty() || text.starts_with("*>")) return {line.code.begin};
  if (scan_.embeddedComment) report(Code::NothingToContinue, index, "an SQL comment");

  if (const std::string_view pair = splitPair(previous, text); !pair.empty()) report(Code::SplitSeparator, index, pair);
  if (!isQuote(previous.back())) return {line.code.begin};
  // A quote at the margin, and two after the hyphen, are the halves of one doubled quote.
  const bool atMargin = before.code.end == before.area.end && before.padding == 0;
  if (atMargin && text.size() > 1 && text[0] == previous.back() && text[1] == text[0]) {
    return {line.code.begin + 1U, "", true};
  }
  return {line.code.begin, isQuote(text.front()) || isWordCharacter(text.front()) ? " " : ""};
}

Scan Joiner::append(std::size_t index, bool hyphen) {
  Line& line = source_.lines[index];
  if (head_ == kNone) {
    report(Code::NothingToContinue, index, interruption_);
    return {.codeEnd = line.code.end};
  }
  Line& head = source_.lines[head_];
  const Resumption resumption = literalOpen() ? resumeLiteral(index, hyphen) : resumeText(index);
  const Scan scan = scanner_.scan(line, resumption.offset, scan_.openQuote);
  if (hyphen && scan.floating) report(Code::MixedContinuation, index);

  Bytes& text = source_.joinedText;
  if (head.joined == 0) {
    source_.joined.push_back({{text.size(), text.size()}, {source_.joints.size(), source_.joints.size()}});
    head.joined = static_cast<std::uint32_t>(source_.joined.size());
    text.append(head.codeText());
  }
  text.append(resumption.filler);
  // The literal keeps its blanks even where a transfer stripped them from the line.
  if (literalOpen() && !scan_.floating) text.append(source_.lines[last_].padding, ' ');
  SourceLines::Joined& joined = source_.joined.back();
  source_.joints.push_back({static_cast<std::uint32_t>(text.size() - joined.text.begin),
                            static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(resumption.offset),
                            resumption.inLiteral});
  text.append(line.slice({resumption.offset, scan.codeEnd}));
  joined = {{joined.text.begin, text.size()}, {joined.joints.begin, source_.joints.size()}};
  if (joined.text.size() > Token::kLongestLine && !diagnostics_.has(Code::LimitExceeded))
    report(Code::LimitExceeded, index, "this logical line is longer than 256 MiB");
  head.notable = true;
  head.embedded = head.embedded || scan.embedded;
  remember(index, scan);
  return scan;
}

}  // namespace cobfree

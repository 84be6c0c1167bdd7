#include "cobol/syntax/source.h"

#include "cobol/lines/directive.h"
#include "cobol/lines/margins.h"
#include "cobol/syntax/parser.h"

namespace cobfree {
namespace {

bool isUsedAsName(const Source& source, std::string_view word) {
  return std::ranges::any_of(source.lines, [&](const Line& line) {
    return line.kind == LineKind::Code && !line.embedded && hasWord(line.codeText(), word);
  });
}

/// Whether the code before line `index` cannot end without an operand.
bool followsOpenPhrase(const Source& source, std::size_t index) {
  const Line* before = source.codeBefore(index);
  const std::string_view code = before == nullptr ? "" : source.logicalText(*before);
  return isOneOf(code.substr(code.rfind(' ') + 1), {"PERFORM", "TO", "GO", "THRU", "THROUGH"});
}

/// Whether the line stands where an item has its name:
///            05
///                SKIP1
///                PIC X.
bool mayNameItem(const Source& source, std::size_t index) {
  const Line* before = source.codeBefore(index);
  return before != nullptr && isLevelNumber(source.logicalText(*before));
}

/// Whether the line may be the header of a paragraph or section that has statements. A compiler without listing
/// statements ends the paragraph before it there.
bool mayNameParagraph(const Source& source, std::size_t index) {
  const auto rest = std::span(source.lines).subspan(index + 1);
  const auto next = std::ranges::find_if(
      rest, [](const Line& line) { return line.kind == LineKind::Code || line.commentKind == CommentKind::Listing; });
  if (next == rest.end() || next->kind != LineKind::Code) return false;
  const Line* before = source.codeBefore(index);
  const std::string_view word = leadingWord(next->codeText());
  const bool headed = source.lines[index].codeText().ends_with('.')
                          ? isVerb(word)
                          : next->codeText().starts_with('.') || equalsIgnoringCase(word, "SECTION");
  return headed && (before == nullptr || source.logicalText(*before).ends_with('.'));
}

/// Whether an entry is open before line `index`, or a statement that may be about a window. Only the standard's other
/// statements, and a DISPLAY of a literal, are known to have no TITLE phrase.
bool mayTakeTitle(const Source& source, std::size_t index) {
  Tokens tokens(source, {sentenceStartBefore(source, index), index});
  const Structure structure = parse(source, tokens);
  if (structure.nodes.empty() || tokens.all.back().is(Symbol::Period)) return false;
  const Node& last = structure.nodes.back();
  if (last.kind != NodeKind::Statement || !last.certain)
    return last.kind != NodeKind::Terminator && !(last.kind == NodeKind::Branch && last.certain);
  const Token& verb = tokens.all[last.tokens.begin];
  if (verb.is("DISPLAY"_word)) return last.tokens.size() == 1 || !tokens.all[last.tokens.begin + 1].isLiteral();
  return verb.is("ACCEPT"_word) || !vocabulary().verbs[indexOf(verb.symbol())];
}

/// The reader takes a line for a listing statement by its look. This makes code again of those whose word the member
/// also uses as a name (`GO TO SKIP1`), or as a phrase (the TITLE of a window), and of all if each stands where a name
/// may. Returns whether there were any.
bool restoreListingLookalikes(Source& source) {
  std::map<std::string, bool> isName;
  std::vector<std::pair<Line*, std::string>> candidates;
  // One line that can only be a listing statement shows that the compiler has them.
  bool allMayBeNames = true;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    Line& line = source.lines[index];
    if (line.commentKind != CommentKind::Listing) continue;
    const std::string word = upperCase(leadingWord(line.codeText()));
    if (!isListingWord(word)) continue;
    if (!isName.contains(word)) isName[word] = isUsedAsName(source, word);
    isName[word] = isName[word] || (word == "TITLE" ? mayTakeTitle(source, index)
                                                    : followsOpenPhrase(source, index) && line.indent() >= kAreaAWidth);
    candidates.emplace_back(&line, word);
    allMayBeNames =
        allMayBeNames &&
        (isName[word] || (word != "TITLE" && (mayNameItem(source, index) || mayNameParagraph(source, index))));
  }
  for (auto& [word, named] : isName) named = named || allMayBeNames;
  for (auto& [line, word] : candidates) {
    if (!isName[word]) continue;
    line->kind = LineKind::Code;
    line->commentKind = CommentKind::Plain;
    line->comment = {std::min(line->raw().find("*>", line->code.end), std::size_t{line->comment.end} - 2) + 2,
                     line->comment.end};
    line->hasComment = line->floatingComment = line->comment.end > line->code.end;
  }
  return std::ranges::any_of(isName, [](const auto& one) { return one.second; });
}

}  // namespace

Tokens::Tokens(const SourceLines& source, const Passage& passage)
    : passage_(passage), nextLine_(passage.firstLine), lexer_(source.text.encoding->charset) {}

std::string_view Tokens::textOfLine(const SourceLines& source, std::size_t index) const {
  const Line& line = source.lines[index];
  if (index != passage_.widenedLine) [[likely]]
    return source.logicalText(line);
  return trimLeft(line.slice(
      {line.floatingDebugging ? line.code.begin : line.area.begin, line.area.end + rightField(line).size()}));
}

bool Tokens::extend(const SourceLines& source) {
  const std::size_t before = all.size();
  for (const std::size_t end = std::min(passage_.endLine, source.lines.size()); nextLine_ < end && all.size() == before;
       ++nextLine_) {
    const Line& line = source.lines[nextLine_];
    const auto index = static_cast<std::uint32_t>(nextLine_);
    const bool widened = nextLine_ == passage_.widenedLine;
    if (line.kind == LineKind::Code || widened) {
      const std::string_view text = textOfLine(source, index).substr(0, Token::kLongestLine);
      lexer_.cut(
          {.text = text, .line = index, .debugging = line.debugging, .readable = widened ? 0 : source.bytesAfter(line)},
          all);
    } else if (isDirectiveLine(line)) {
      all.emplace_back(Symbol::Directive, Position{index, 0},
                       std::min(source.logicalText(line).size(), Token::kLongestLine));
    }
  }
  return all.size() > before;
}

std::size_t sentenceStartBefore(const SourceLines& source, std::size_t index) {
  constexpr std::size_t kLongestStatement = 100;
  const auto endsSentence = [&](const Line& line) {
    return line.kind == LineKind::Code && source.logicalText(line).ends_with('.');
  };
  std::size_t first = index;
  while (first > 0 && index - first < kLongestStatement && !endsSentence(source.lines[first - 1])) --first;
  return first;
}

void Source::notePrecompiled(PrecompiledText words) {
  if (!outline().precompiled) outline_->precompiled = std::move(words);
}

Tokens& Source::cutTokens() const {
  // Few members have more, and memory that is not used costs nothing.
  constexpr std::size_t kTokensALine = 6;
  if (!tokens_) tokens_.emplace(*this).all.reserve(kTokensALine * lines.size());
  return *tokens_;
}

std::span<const Token> Source::tokens() const {
  Tokens& tokens = cutTokens();
  while (tokens.extend(*this)) {
  }
  return tokens.all;
}

std::size_t Source::tokenAt(Position position) const {
  const std::span<const Token> all = tokens();
  return static_cast<std::size_t>(std::ranges::lower_bound(all, position, {}, &Token::begin) - all.begin());
}

std::span<const Token> Source::tokensOfLine(std::size_t index) const {
  const Span range = tokenRangeOf({index, index + 1});
  return tokens().subspan(range.begin, range.size());
}

std::span<const Joint> Source::jointsIn(const Token& token) const {
  const std::span<const Joint> all = jointsOf(lines[token.line()]);
  return {std::ranges::upper_bound(all, token.offset(), {}, &Joint::offset),
          std::ranges::lower_bound(all, token.end().offset, {}, &Joint::offset)};
}

const Structure& Source::structure(DebuggingLines debugging) const {
  if (debugging == DebuggingLines::All && !hasDeadLines_)
    hasDeadLines_ = outline().debuggingModeLines.empty() &&
                    std::ranges::any_of(lines, [](const Line& line) { return line.debugging; });
  std::optional<Structure>& known = debugging == DebuggingLines::All && *hasDeadLines_ ? withDebugging_ : structure_;
  return known ? *known : known.emplace(parse(*this, cutTokens(), kNone, debugging));
}

ParseResult Source::parseUpTo(std::size_t mostErrors) const {
  Structure found = parse(*this, cutTokens(), mostErrors);
  if (found.parsed.syntaxErrors.size() >= mostErrors) return std::move(found.parsed);
  return structure_.emplace(std::move(found)).parsed;
}

void Source::forgetSyntax() {
  tokens_.reset();
  structure_.reset();
  withDebugging_.reset();
}

std::span<const Line> Source::linesOf(const Statement& statement) const {
  return std::span(lines).subspan(statement.firstLine, statement.lastLine - statement.firstLine + 1);
}

bool Source::hasLiveCode(const Statement& statement) const {
  return std::ranges::any_of(linesOf(statement),
                             [](const Line& line) { return line.kind == LineKind::Code && !line.debugging; });
}

Source read(Text text, const Reading& reading, Diagnostics& diagnostics, Way way) {
  Source source;
  source.text = std::move(text);
  source.reading = reading;
  if (classifyLines(source, diagnostics, way) && restoreListingLookalikes(source)) source.outline_.reset();
  if (!diagnostics.failed()) checkRawBytes(source, diagnostics);
  const auto broken = std::ranges::find(diagnostics, Code::BrokenDebugging, &Diagnostic::code);
  if (broken != diagnostics.end() && !source.outline().debuggingModeLines.empty())
    diagnostics.add(diagnose(Code::UnclosedLiteral, broken->location));
  return source;
}

}  // namespace cobfree

#include "cobol/lines/directive.h"
#include "cobol/syntax/parser.h"

namespace cobfree {
namespace {

/// A longer operand counts as matched by so many words.
constexpr std::size_t kLongestOperand = 32;

WordHash followedBy(WordHash words, std::string_view word) { return std::rotl(words, 7) + hashOf(word); }

/// The line of the END-EXEC with which a book closes its caller's block; npos if there is none.
std::size_t endOfOpeningBlock(const Source& source) {
  const Outline& outline = source.outline();
  const auto firstBlock = std::ranges::find(outline.statements, Statement::Kind::Exec, &Statement::kind);
  const std::size_t end = firstBlock == outline.statements.end() ? source.lines.size() : firstBlock->firstLine;
  for (std::size_t index = 0; index < end && outline.units.empty(); ++index) {
    const Line& line = source.lines[index];
    if (line.notable && line.kind == LineKind::Code && !outline.manipulates(index) &&
        hasWord(source.logicalText(line), "END-EXEC"))
      return index;
  }
  return kNone;
}

}  // namespace

Preprocessor::Preprocessor(const Source& source, Tokens& tokens, DebuggingLines debugging)
    : source_(source),
      tokens_(tokens),
      debuggingIsLive_(debugging == DebuggingLines::All || !source.outline().debuggingModeLines.empty()) {
  std::size_t first = tokens.passage().firstLine;
  if (const std::size_t end = first == 0 ? endOfOpeningBlock(source) : kNone; end != kNone) {
    beginsInBlock_ = true;
    first = end + 1;
    while (tokens.reach(source, next_) && tokens.all[next_].line() < first) ++next_;
  }
  const std::vector<Statement>& all = source.outline().statements;
  statements_ = {std::ranges::lower_bound(all, first, {}, &Statement::lastLine), all.end()};
}

bool Preprocessor::readSentences(std::vector<Step>& steps) {
  steps.clear();
  while ((steps.empty() || steps.back().symbol != Symbol::Period) && tokens_.reach(source_, next_)) readLine(steps);
  return !steps.empty();
}

void Preprocessor::readLine(std::vector<Step>& steps) {
  const std::vector<Token>& all = tokens_.all;
  const std::size_t index = all[next_].line();
  const std::size_t first = steps.size();
  const bool usual =
      replaced_.empty() && !source_.reading.statements && (statements_.empty() || statements_[0].firstLine > index);
  // What is read as one step may end on a later line, whose rest then belongs to this call.
  do {
    const Token token = all[next_];
    const auto at = static_cast<std::uint32_t>(next_);
    Symbol symbol = token.symbol();
    if (usual && symbol != Symbol::Literal && symbol != Symbol::Directive && symbol != Symbol::Tag) [[likely]] {
      ++next_;
    } else {
      symbol = readOddToken(token);
    }
    if (symbol == Symbol::Comma || symbol == Symbol::Semicolon || symbol == Symbol::Comment) continue;
    if (source_.lines[token.line()].debugging && !debuggingIsLive_ && token.line() != tokens_.passage().widenedLine)
      continue;
    Step& step = steps.emplace_back();
    step.token = at;
    step.symbol = symbol;
    step.opensLine = token.opensLine();
    step.inBranch = branches_ > 0;
  } while (next_ < all.size() && all[next_].line() == all[next_ - 1].line());
  if (steps.size() < first + 2 || steps[first].symbol != Symbol::Level || !steps[first].opensLine) return;
  // A colour may have its number on the next line.
  const Symbol before = first > 0 ? steps[first - 1].symbol : Symbol::Period;
  if (before == "BACKGROUND-COLOR"_word || before == "FOREGROUND-COLOR"_word) return;
  const Symbol second = steps[first + 1].symbol;
  if (vocabulary().plainNames[indexOf(second)] || second == Symbol::Tag) steps[first].symbol = Symbol::OpeningLevel;
}

Symbol Preprocessor::readOddToken(const Token& token) {
  if (!statements_.empty() && std::pair<std::size_t, std::size_t>(token.line(), token.offset()) >=
                                  std::pair(statements_[0].firstLine, statements_[0].offset))
    return readStatement(std::exchange(statements_, statements_.subspan(1))[0]);
  if (token.is(Symbol::Directive)) return readDirective(source_.lines[token.line()]);
  if (!replaced_.empty() && !token.isSeparator() && passReplacedWords()) return Symbol::Opaque;
  if (source_.reading.statements && passSiteStatement()) return Symbol::Exec;
  ++next_;
  if (token.is(Symbol::Literal)) passHexadecimalParts();
  // The REPLACE may be in a copybook.
  const bool replaced = token.is(Symbol::Tag) && (!replaced_.empty() || (afterBook_ && token.opensLine()));
  return replaced ? Symbol::Opaque : token.symbol();
}

/// Where the text branches, or more is put in, anything may follow.
Symbol Preprocessor::readDirective(const Line& line) {
  ++next_;
  const Branching branching =
      line.kind == LineKind::LibraryInclude ? Branching::Switches : branchingOf(directiveName(line.codeText()));
  if (branching == Branching::Opens) ++branches_;
  if (branching == Branching::Closes && branches_ > 0) --branches_;
  return branching == Branching::None ? Symbol::Comma : Symbol::Opaque;
}

Symbol Preprocessor::readStatement(const Statement& statement) {
  const std::size_t first = next_++;
  if (tokens_.all[first].begin() >= statement.end) {
    // A passage that reads a line otherwise than the outline did has passed it.
    return tokens_.all[first].symbol();
  }
  while (tokens_.all[next_ - 1].end() < statement.end && tokens_.reach(source_, next_)) ++next_;
  if (statement.kind == Statement::Kind::Replace) noteOperands(first);
  afterBook_ = afterBook_ || statement.copiesBook();
  if (statement.firstLine < tokens_.passage().firstLine ||
      (statement.kind == Statement::Kind::Replace && statement.wellFormed))
    return Symbol::Comma;
  if (!statement.wellFormed) return Symbol::Junk;
  return statement.kind == Statement::Kind::Exec && statement.include.empty() ? Symbol::Exec : Symbol::Opaque;
}

void Preprocessor::noteOperands(std::size_t first) {
  std::size_t delimiters = 0;
  std::size_t count = 0;
  WordHash words = 0;
  for (const Token& token : std::span(tokens_.all).subspan(first, next_ - first)) {
    if (token.is(Symbol::Delimiter)) {
      if (count > 0) replaced_[words] = true;
      ++delimiters;
      words = count = 0;
    } else if (delimiters % 4 == 1 && !token.isSeparator()) {
      // A text word such as `A=B` or `-1` is several tokens of the program.
      const std::string_view text = textOf(token);
      for (const Token& part : token.is(Symbol::Picture) ? std::vector{Token(Symbol::Picture, {}, text.size())}
                                                         : tokensIn(text, source_.text.encoding->charset)) {
        if (++count <= kLongestOperand) replaced_.try_emplace(words = followedBy(words, part.textIn(text)), false);
      }
    }
  }
}

bool Preprocessor::passReplacedWords() {
  WordHash words = 0;
  for (std::size_t at = next_; tokens_.reach(source_, at); ++at) {
    const Token token = tokens_.all[at];
    if (token.isSeparator() ||
        (source_.lines[token.line()].debugging && !source_.lines[tokens_.all[next_].line()].debugging))
      continue;
    const auto found = replaced_.find(words = followedBy(words, textOf(token)));
    if (found == replaced_.end() || token.zone() == Zone::Manipulation) return false;
    if (!found->second) continue;
    next_ = at + 1;
    return true;
  }
  return false;
}

/// One that opens with a word of `source.statements`, and runs to the next verb, terminator or period.
bool Preprocessor::passSiteStatement() {
  const auto opensOne = [&](std::size_t at) {
    const Token& token = tokens_.all[at];
    const std::string_view rest = tokens_.textOfLine(source_, token.line()).substr(token.offset());
    const bool startsWord = at == 0 || !tokens_.all[at - 1].touches(token);
    return startsWord && token.zone() == Zone::Code && !token.isLiteral() &&
           source_.reading.statements->matches(rest.substr(0, rest.find_first_of(" .,;(")));
  };
  if (!opensOne(next_)) return false;
  const auto endsIt = [&](const Token& token) {
    return token.is(Symbol::Period) || token.is(Symbol::Directive) || token.is("COPY"_word) || token.is("EXEC"_word) ||
           isVerb(textOf(token));
  };
  for (++next_; tokens_.reach(source_, next_) && !endsIt(tokens_.all[next_]) && !opensOne(next_);) ++next_;
  return true;
}

/// NEC writes bytes into a literal so: `"AB"1A24"CD"`, `""1A,24""`.
void Preprocessor::passHexadecimalParts() {
  const std::vector<Token>& all = tokens_.all;
  for (std::size_t at = next_; at < all.size() && all[at - 1].touches(all[at]); ++at) {
    const std::string_view text = textOf(all[at]);
    const std::string_view digits = all[at].is(Symbol::Literal) ? Literal(text).prefix : text;
    if (digits.find_first_not_of("0123456789ABCDEF,") != kNone || (at == next_ && !isAlphanumeric(text[0]))) return;
    if (all[at].is(Symbol::Literal)) next_ = at + 1;
  }
}

}  // namespace cobfree

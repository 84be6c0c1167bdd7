#include "member/verify/terms.h"

namespace cobfree {
namespace {

/// Whether a blank beside `token` changes nothing.
bool standsAlone(const Token& token) {
  using enum Symbol;
  const Symbol symbol = token.symbol();
  // `:P:` is a tag for the preprocessor, and there `A=B` is one word.
  if (symbol == Colon || symbol == Colons) return token.zone() == Zone::Code || token.zone() == Zone::Embedded;
  return token.isLiteral() || symbol == SqlComment || (symbol >= Delimiter && symbol < FirstWord);
}

/// `next` touches `token`. Both are in `text`.
bool areBonded(std::string_view text, const Token& token, const Token& next) {
  const char last = text[token.end().offset - 1];
  const char first = text[next.offset()];
  if (next.isSeparator() || next.is(Symbol::Period)) return false;
  // The blanks inside the pseudo-text after BY go into the program, where they part `:P:-NAME` or `X(SIZE)`.
  if (next.zone() == Zone::Replacement && (token.is(Symbol::Delimiter) != next.is(Symbol::Delimiter)))
    return !token.isLiteral() && !next.isLiteral();
  // A hyphen may be a part of a name, and a sign or period a part of a number: `(P)-A`, `A -1`, `A.5`.
  if ((last == '-' && !token.isLiteral()) || ((last == '+' || last == '.') && (isDigit(first) || first == '.')))
    return true;
  if (first == '-') return last == ')' || !standsAlone(token);
  return (token.is(Symbol::Tag) && next.isLiteral()) || (!standsAlone(token) && !standsAlone(next));
}

/// A signed number is no operator, and a number takes no subscript: `MAX(A -1)`, `MAX(2 (A))`.
bool startsOperandAnyway(std::string_view before, std::string_view text) {
  return text[0] == '(' ? allDigits(before) : allDigits(leadingWord(text.substr(1)));
}

}  // namespace

bool isSameDirective(std::string_view one, std::string_view other, bool anyCase) {
  const auto wordsOf = [&](std::string_view text) {
    text = trimLeft(text.substr(text.starts_with(">>") ? 2 : 0));
    const std::vector<Token> tokens = tokensIn(text);
    std::string words;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      if (tokens[at].isSeparator()) continue;
      if (at == 0 || !tokens[at - 1].touches(tokens[at]) || !areBonded(text, tokens[at - 1], tokens[at])) words += ' ';
      words += anyCase && !tokens[at].isLiteral() ? upperCase(tokens[at].textIn(text)) : tokens[at].textIn(text);
    }
    return words;
  };
  return wordsOf(one) == wordsOf(other);
}

std::string_view Term::text() const { return of->source().textOf(token); }

Terms::Terms(const Source& source, const Settings& settings)
    : source_(&source),
      settings_(&settings),
      context_(source, settings.compiler.wholeLiteralAfter, settings.debugging == DebuggingStyle::Comment) {
  if (settings.debugging != DebuggingStyle::Conditional) return;
  const std::string opening = fmt::format(">>IF {} IS DEFINED", settings.debuggingName);
  for (std::size_t index = 0, opened = kNone; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Directive) continue;
    if (opened != kNone && isSameDirective(line.codeText(), ">>END-IF")) conditionals_.emplace_back(opened, index + 1);
    opened = isSameDirective(line.codeText(), opening) ? index : kNone;
  }
}

const Span* Terms::conditionalAround(std::size_t index) const {
  const auto found = std::ranges::upper_bound(conditionals_, index, {}, &Span::end);
  return found != conditionals_.end() && found->begin <= index ? &*found : nullptr;
}

LineRole Terms::oddRoleOf(std::size_t index) const {
  const Line& line = source_->lines[index];
  if (conditionalAround(index) != nullptr)
    return line.kind == LineKind::Directive ? LineRole::None : LineRole::Debugging;
  if (!line.debugging) return LineRole::Live;
  if (settings_->keepsDebuggingLines()) return LineRole::Debugging;
  // Outside the floating style, a line that WITH DEBUGGING MODE made live is plain code on both sides.
  const Outline& outline = source_->outline();
  if (outline.debuggingModeBefore(index) != kNone) return LineRole::Live;
  // Inside a COPY or REPLACE that is live itself, a debugging line takes part in the matching.
  const bool matched = std::ranges::any_of(
      std::array{outline.manipulationAround(index), outline.manipulationAround(index + 1)},
      [&](const Statement* statement) { return statement != nullptr && source_->hasLiveCode(*statement); });
  return settings_->debugging == DebuggingStyle::Comment && !matched ? LineRole::Comment : LineRole::Debugging;
}

bool Terms::isCompiled(const Token& token) const {
  const LineRole role = roleOf(token.line());
  return role == LineRole::Live || role == LineRole::Debugging;
}

bool Terms::isDropped(const Token& comma) const {
  return settings_->compiler.dropsFinalComma &&
         comma.end().offset == source_->logicalText(source_->lines[comma.line()]).size() &&
         !keepsFinalComma(source_->lines[source_->lastLineOf(comma.line())]);
}

bool Terms::finalCommaMayCount(std::size_t index) const {
  return settings_->compiler.dropsFinalComma && source_->logicalText(source_->lines[index]).ends_with(',') &&
         keepsFinalComma(source_->lines[source_->lastLineOf(index)]) && endsInCommaBeforeSign(*source_, index);
}

bool Terms::separatorCounts(std::size_t at) const {
  const std::span<const Token> tokens = source_->tokens();
  const Token& token = tokens[at];
  const std::string_view text = source_->logicalText(source_->lines[token.line()]);
  const char before = token.opensLine() ? ' ' : text[token.offset() - 1];
  // It joins a sign to the next number, or is a decimal point: `-, 1` and `,5`.
  if ((before == '+' || before == '-') && tokens[at - 1].size() == 1) return true;
  if (!token.is(Symbol::Comma)) return false;
  const bool beforeDigit = token.end().offset < text.size() && isDigit(text[token.end().offset]);
  return (beforeDigit && !isWordCharacter(before) && before != ')' && mayHaveDecimalComma()) || commaTellsOperand(at);
}

/// Inside parentheses, the first comma that the compiler sees before a sign or parenthesis makes that start an operand,
/// with the debugging lines on or off.
bool Terms::commaTellsOperand(std::size_t at) const {
  const std::span<const Token> tokens = source_->tokens();
  if (!tokens[at].inParentheses() || isDropped(tokens[at])) return false;
  const LineRole role = roleOf(tokens[at].line());
  const auto isWord = [&](const Token& token) {
    return isCompiled(token) && !token.isSeparator() && !token.is(Symbol::Directive);
  };
  std::string_view before;
  for (std::size_t back = at; back > 0 && before.empty();) {
    const Token& token = tokens[--back];
    if (token.is(Symbol::Comma) && roleOf(token.line()) == role && !isDropped(token)) return false;
    if (isWord(token)) before = source_->textOf(token);
  }
  bool passedDebugging = false;
  for (const Token& token : tokens.subspan(at + 1)) {
    const bool optional = role == LineRole::Live && roleOf(token.line()) == LineRole::Debugging;
    if (!isWord(token) || (optional && std::exchange(passedDebugging, true))) continue;
    const std::string_view text = source_->logicalText(source_->lines[token.line()]).substr(token.offset());
    if (isToldByComma(text) && !startsOperandAnyway(before, text)) return true;
    if (!optional) break;
  }
  return false;
}

/// The clause may stand in a caller, or in a book that is copied before the data division.
bool Terms::mayHaveDecimalComma() const {
  if (decimalComma_) return *decimalComma_;
  const std::span<const Token> tokens = source_->tokens();
  const auto first = std::ranges::adjacent_find(tokens, [](const Token& token, const Token& next) {
    return token.is("DECIMAL-POINT"_word) || token.is("COPY"_word) ||
           ((token.is("DATA"_word) || token.is("PROCEDURE"_word)) && (next.is("DIVISION"_word) || next.isSeparator()));
  });
  return decimalComma_.emplace(first == tokens.end() || first->is("DECIMAL-POINT"_word) || first->is("COPY"_word) ||
                               source_->outline().units.size() != 1);
}

bool Terms::leavesProgram(const Term& term, bool allItems) const {
  if (!outsideNames_) outsideNames_ = outsideNamesOf(*source_, allItems);
  return outsideNames_->contains(term.index);
}

bool Terms::hasSetCase(std::size_t index) const {
  if (settings_->layout.keywords == KeywordCase::Keep || source_->tokens()[index].is(Symbol::Directive)) return false;
  if (!keywords_) keywords_ = keywordsOf(*source_);
  return (*keywords_)[index];
}

Terms::Reader::Reader(const Terms& terms, Span lines) : terms_(&terms) {
  // Most rows that are compared are comments, which need no tokens.
  while (!lines.empty() && terms.roleOf(lines.begin) == LineRole::None) ++lines.begin;
  if (lines.empty()) return;
  tokens_ = terms.source().tokens();
  const Span range = terms.source().tokenRangeOf(lines);
  at_ = range.begin;
  end_ = range.end;
}

/// The next token after `at` that the compiler gets, if it is as much a debugging token as that; else npos.
std::size_t Terms::Reader::wordAfter(std::size_t at) const {
  const LineRole role = terms_->roleOf(tokens_[at].line());
  while (++at < end_ && (tokens_[at].isSeparator() || !terms_->isCompiled(tokens_[at]))) {
  }
  return at < end_ && terms_->roleOf(tokens_[at].line()) == role ? at : kNone;
}

/// The next character of a comment of SQL, or the next number of `1,2`.
Term Terms::Reader::takePart() {
  Term part = parted_.value();
  const Token whole = part.token;
  const std::string_view text = part.text();
  const std::size_t size = whole.is(Symbol::SqlComment) ? 1 : std::min(text.find(','), text.size());
  const std::size_t rest =
      std::min(text.find_first_not_of(whole.is(Symbol::SqlComment) ? ' ' : ',', size), text.size());
  part.token = {whole.symbol(), whole.begin(), size, whole.zone()};
  parted_->token = {whole.symbol(),
                    {whole.line(), static_cast<std::uint32_t>(whole.offset() + rest)},
                    text.size() - rest,
                    whole.zone()};
  parted_->bonded = false;
  if (rest == text.size()) parted_.reset();
  return part;
}

std::optional<Term> Terms::Reader::next() {
  while (!parted_ && at_ < end_) {
    const std::size_t at = at_++;
    const Token& token = tokens_[at];
    if (!terms_->isCompiled(token) || (token.isSeparator() && !terms_->separatorCounts(at))) continue;
    const std::string_view line = terms_->source().logicalText(terms_->source().lines[token.line()]);
    Term term{terms_, token, at, terms_->roleOf(token.line()) == LineRole::Debugging,
              !token.opensLine() && tokens_[at - 1].touches(token) && areBonded(line, tokens_[at - 1], token)};
    if (token.isLiteral()) {
      term.literal = joinPieces(terms_->source(), at, [this](std::size_t from) { return wordAfter(from); });
      at_ = term.literal.last + 1;
    } else if (token.is(Symbol::SqlComment)) {
      const std::string_view said = trimLeft(token.textIn(line).substr(2));
      term.token = {Symbol::SqlComment,
                    {token.line(), static_cast<std::uint32_t>(token.end().offset - said.size())},
                    said.size()};
      if (!said.empty()) parted_ = term;
      continue;
    } else if (token.is(Symbol::Number) && contains(token.textIn(line), ',') && !terms_->mayHaveDecimalComma()) {
      parted_ = term;
      continue;
    }
    return term;
  }
  return parted_ ? std::optional(takePart()) : std::nullopt;
}

}  // namespace cobfree

#include "syntax/source.h"

#include <algorithm>

#include "format/odd_spaces.h"
#include "syntax/listing_lookalikes.h"
#include "syntax/parser.h"

namespace cobfree {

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

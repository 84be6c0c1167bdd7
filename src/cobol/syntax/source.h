#pragma once

#include <optional>
#include <span>

#include "cobol/lines/reader.h"
#include "cobol/syntax/outline.h"
#include "cobol/syntax/structure.h"

namespace cobfree {

/// Which debugging lines the parser takes for code.
enum class DebuggingLines : std::uint8_t { AsCompiled, All };

/// A member as lines, tokens and structure. All but the lines is worked out when it is first asked for, so one thread
/// at a time may use it.
class Source : public SourceLines {
 public:
  [[nodiscard]] const Outline& outline() const { return outline_ ? *outline_ : outline_.emplace(outlineOf(*this)); }
  void notePrecompiled(PrecompiledText words);

  [[nodiscard]] std::span<const Token> tokens() const;
  /// The same, but after `parsed` has given up, only those that it came to.
  [[nodiscard]] std::span<const Token> tokensSoFar() const { return tokens_ ? tokens_->all : tokens(); }
  /// The index of the first token that does not begin before `position`.
  [[nodiscard]] std::size_t tokenAt(Position position) const;
  /// The indices of the tokens of the logical lines that begin in `range`.
  [[nodiscard]] Span tokenRangeOf(Span range) const { return {tokenAt({range.begin, 0}), tokenAt({range.end, 0})}; }
  [[nodiscard]] std::span<const Token> tokensOfLine(std::size_t index) const;
  [[nodiscard]] std::string_view textOf(const Token& token) const {
    return token.textIn(logicalText(lines[token.line()]));
  }
  /// For a literal, what stands between its quotes; else its text.
  [[nodiscard]] std::string valueOf(const Token& token) const {
    return token.isLiteral() ? Literal(textOf(token)).value() : std::string(textOf(token));
  }
  /// The places inside `token` at which a continuation line starts.
  [[nodiscard]] std::span<const Joint> jointsIn(const Token& token) const;
  using SourceLines::locate;
  [[nodiscard]] Location locate(const Token& token) const { return locateLogical(token.line(), token.offset()); }

  [[nodiscard]] const Structure& structure(DebuggingLines debugging = DebuggingLines::AsCompiled) const;
  /// The sense of that structure, but it gives up after `mostErrors`.
  [[nodiscard]] ParseResult parseUpTo(std::size_t mostErrors) const;
  /// Frees the tokens and the structure.
  void forgetSyntax();

  [[nodiscard]] std::span<const Line> linesOf(const Statement& statement) const;
  /// Whether some of `statement` is not on a debugging line.
  [[nodiscard]] bool hasLiveCode(const Statement& statement) const;

  /// Classifies the lines of `text`, but leaves their margins alone. After an error the result is incomplete, and good
  /// for its outline at most.
  friend Source read(Text text, const Reading& reading, Diagnostics& diagnostics, Way way);

 private:
  [[nodiscard]] Tokens& cutTokens() const;

  mutable std::optional<Outline> outline_;
  mutable std::optional<Tokens> tokens_;
  mutable std::optional<Structure> structure_;
  mutable std::optional<Structure> withDebugging_;
  mutable std::optional<bool> hasDeadLines_;
};

Source read(Text text, const Reading& reading, Diagnostics& diagnostics, Way way = Way::Shortest);

}  // namespace cobfree

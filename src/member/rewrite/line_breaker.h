#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "cobol/syntax/queries.h"
#include "member/rewrite/rewrite.h"

namespace cobfree {

/// The part of a logical line that goes on one line of the result.
struct Piece {
  Span text;
  std::size_t indent = 0;
  char resumes = 0;           ///< The quote of the literal that it starts in.
  char suspends = 0;          ///< The quote of the literal that it ends in.
  bool continues = false;     ///< It starts inside a word or literal.
  std::size_t lastChunk = 0;  ///< Where the chunk that it ends in begins, if it ends inside one.
};

/// The parts of a logical line between which it may be broken: runs of tokens with no blank between. So a picture
/// string is never broken. No chunk starts with what would be an indicator, and a comma stays with the sign after it.
std::vector<Span> chunksOf(std::string_view text, std::span<const Token> tokens);

/// Breaks a logical line for any form: between chunks where it can, else inside a token.
struct LineBreaker {
  std::string_view text;
  Charset charset = Charset::SingleByte;
  std::vector<Span> chunks = {};
  std::vector<Token> cuttable = {};  ///< The literals and words that the form can continue.

  /// The bytes of a text that fit on a line with that indentation, if so many columns stay free.
  std::function<std::size_t(std::string_view text, std::size_t indent, std::size_t reserved)> fitting = {};
  /// The indentation of a line that starts with a chunk, and would like to have that one.
  std::function<std::size_t(std::string_view chunk, std::size_t wanted)> indentFor =
      [](std::string_view, std::size_t wanted) { return wanted; };
  /// Whether a chunk begins on the line before if that has `kLeastPart` columns left, since it must be cut anyway.
  std::function<bool(std::string_view chunk)> beginsEarly = [](std::string_view) { return false; };

  std::size_t suspension = 0;  ///< The columns of what ends a line inside a literal.
  std::optional<std::size_t> hanging =
      {};  ///< The indentation after a break between chunks. Null: that of the first line.
  std::optional<std::size_t> afterCut =
      {};                         ///< The same after a cut. Null: that of the line before, or none if need be.
  bool avoidsFinalQuote = false;  ///< A line should not end in a doubled quote.

  static constexpr std::size_t kLeastPart = 8;

  /// Appends `piece`, cut further where it is too long. False if there is no way.
  bool wrap(Piece piece, std::vector<Piece>& pieces) const;
};

/// The size of the start of `comment` to put on a line that has room for `fitting` bytes of it: whole words if
/// possible.
std::size_t commentCut(std::string_view comment, std::size_t fitting);

/// Knows which literals of a member mean the same as a concatenation, in it and in the members around it.
class Concatenation {
 public:
  Concatenation(const Source& source, const Settings& settings, const Neighbours& neighbours)
      : source_(source),
        settings_(settings),
        neighbours_(neighbours),
        context_(source, settings.compiler.wholeLiteralAfter, settings.debugging == DebuggingStyle::Comment) {}

  /// Why the token `literal` must stay whole; empty if it need not.
  std::string whyNot(const Token& literal);
  /// Why `literal`, which is in pieces, would mean something else as one; else empty.
  std::string whyNotJoined(const JoinedLiteral& literal) {
    return context_.whyNotInPieces(source_.tokens()[literal.first], literal.value);
  }

 private:
  std::string whyNotHere();

  const Source& source_;
  const Settings& settings_;
  const Neighbours& neighbours_;
  LiteralContext context_;
  std::optional<std::string> forAll_;
};

}  // namespace cobfree

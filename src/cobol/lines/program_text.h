#pragma once

#include <span>
#include <vector>

#include "cobol/lexer/lexer.h"
#include "cobol/lines/line.h"

namespace cobfree {

/// What one line's program text holds. Offsets are into the line.
struct Scan {
  std::size_t codeEnd = 0;           ///< Before a comment or a floating continuation indicator.
  std::size_t commentBegin = kNone;  ///< After its indicator.
  std::size_t literalBegin = kNone;  ///< The quote of the last literal that was opened on this line.
  std::size_t unspacedComment = kNone;
  std::size_t strayDirective = kNone;
  char openQuote = 0;  ///< Of a literal that goes on in the next line.
  bool floating = false;
  bool embedded = false;
  bool embeddedComment = false;
  bool notable = false;
};

/// Has the lexer cut one physical line after another, and tells what their tokens mean for the reference format.
class ProgramText {
 public:
  ProgramText(Charset charset, bool barComments) : fresh_(charset, barComments), lexer_(fresh_) {}

  /// The text of `line` from `begin` on. `openQuote` is not 0 if that is inside a literal.
  Scan scan(const Line& line, std::size_t begin, char openQuote = 0, std::size_t readable = 0);

  /// Those of the last scan.
  [[nodiscard]] std::span<const Token> tokens() const { return tokens_; }
  [[nodiscard]] const Lexer& lexer() const { return lexer_; }

 private:
  Lexer fresh_;
  Lexer lexer_;
  std::vector<Token> tokens_;
};

}  // namespace cobfree

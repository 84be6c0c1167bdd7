#pragma once

#include <span>
#include <vector>

#include "cobol/lexer/lexer.h"
#include "cobol/lines/source_lines.h"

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

/// Builds logical lines out of continued ones, and checks the rules of continuation.
class Joiner {
 public:
  Joiner(SourceLines& source, ProgramText& scanner, Diagnostics& diagnostics)
      : source_(source), scanner_(scanner), diagnostics_(diagnostics) {}

  /// Line `index` starts a logical line, and has no literal; none is open.
  void start(std::size_t index) {
    head_ = last_ = index;
    scan_.embeddedComment = false;
  }
  /// Line `index` starts a logical line.
  void start(std::size_t index, const Scan& scan);
  /// Nothing after this point can continue what came before; `reason` completes "this line continues ...".
  void interrupt(std::string_view reason);
  /// Line `index` has a hyphen indicator, or follows a floating continuation. Returns what its text holds.
  Scan append(std::size_t index, bool hyphen);

  [[nodiscard]] bool literalOpen() const { return scan_.openQuote != 0; }
  [[nodiscard]] bool expectsFloatingPart() const { return scan_.floating; }

 private:
  struct Resumption {
    std::size_t offset;  ///< Where the text to append starts in its line.
    std::string_view filler = {};
    bool inLiteral = false;
  };

  Resumption resumeLiteral(std::size_t index, bool hyphen);
  Resumption resumeText(std::size_t index);
  void remember(std::size_t index, const Scan& scan);
  void report(Code code, std::size_t index, std::string_view argument = {});

  SourceLines& source_;
  ProgramText& scanner_;
  Diagnostics& diagnostics_;
  std::size_t head_ = kNone;
  std::size_t last_ = kNone;
  std::string_view interruption_ = "nothing";
  Scan scan_;  ///< Of the last line.
  std::size_t literalLine_ = 0;
  std::size_t literalOffset_ = 0;
  bool literalHasHyphen_ = false;
  bool literalFloats_ = false;
};

}  // namespace cobfree

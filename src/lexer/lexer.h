#pragma once

#include <vector>

#include "grammar/vocabulary.h"
#include "lexer/token.h"
#include "text/characters.h"

namespace cobfree {

/// Cuts program text into tokens, one line after another. Every byte but the blanks is in a token. The reader gives it
/// physical lines, to find their comments and open literals; all later steps use the tokens of logical lines.
class Lexer {
 public:
  explicit Lexer(Charset charset, bool barComments = false) : charset_(charset), barComments_(barComments) {}

  struct Input {
    std::string_view text;
    std::uint32_t line = 0;
    bool debugging = false;
    std::size_t start = 0;     ///< What lies before is no program text.
    char openQuote = 0;        ///< Not 0 if the text starts inside a literal, whose rest is then the first token.
    std::size_t readable = 0;  ///< So many bytes after the text may be loaded too, which makes scanning faster.
  };

  /// Appends the tokens of one line.
  void cut(const Input& input, std::vector<Token>& tokens);

  /// Whether a COPY or REPLACE statement or an EXEC block is open.
  [[nodiscard]] bool isInsideInsertion() const { return zone_ != Zone::Code || last_ == "EXEC"_word; }
  [[nodiscard]] bool isEmbedded() const { return zone_ == Zone::Embedded; }
  /// Whether it is inside an EXEC block, where no comment is open and the last word has no bearing on the next.
  [[nodiscard]] bool isAmidBlock() const {
    return isEmbedded() && !inSqlComment_ && last_ != "EXEC"_word && aroundBlock_ == Zone::Code;
  }

 private:
  Symbol takeCode();
  Symbol takeWord();
  Symbol takeOddWord(std::size_t begin);
  Symbol takeLiteral(char quote, std::size_t inside);
  Symbol takePicture();
  Symbol takeSign();
  Symbol takeTextWord();
  Symbol takeCommentWord();
  Symbol takeRestOfLine(Symbol symbol, std::size_t end);
  [[nodiscard]] bool startsComment(std::size_t at) const;
  [[nodiscard]] bool endsTextWord(std::size_t at) const;
  [[nodiscard]] bool periodJoinsName(std::size_t at, bool first) const;
  void openBlockIfNamed();
  void follow(Symbol symbol);
  void followParentheses(Symbol symbol);

  [[nodiscard]] char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : ' '; }
  [[nodiscard]] bool has(std::size_t at, std::string_view sign) const { return text_.substr(at).starts_with(sign); }

  const Vocabulary* words_ = &vocabulary();
  Charset charset_;
  bool barComments_;

  // What lasts from line to line.
  Zone zone_ = Zone::Code;
  Zone aroundBlock_ = Zone::Code;
  Symbol last_ = Symbol::Period;  ///< Not a separator, nor the IS before a picture string.
  bool inSql_ = false;
  bool inSqlComment_ = false;
  bool manipulationIsDebugging_ = false;
  std::array<std::uint32_t, 2> parentheses_{};  ///< Those that are open, of live lines and of debugging lines.

  std::string_view text_;
  std::string_view onward_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  bool debugging_ = false;
};

/// The tokens of a line that stands alone.
std::vector<Token> tokensIn(std::string_view text, Charset charset = Charset::SingleByte);

bool endsInsideLiteral(std::string_view text);

}  // namespace cobfree

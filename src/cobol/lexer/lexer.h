#pragma once

#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text/characters.h"
#include "cobol/grammar/vocabulary.h"
#include "cobol/lexer/token.h"

namespace cobfree {

// Where the tokens end that are more than a run of letters.

/// IBM allows `#`, `@` and `$` in the names of programs and files.
constexpr bool isNameCharacter(char c) { return isWordCharacter(c) || c == '#' || c == '@' || c == '$'; }

/// The size of the tag at `at`, or 0. REPLACING fills it in:
///     :PREFIX:-NAME    |PREFIX|-NAME    (PREFIX)-NAME    NAME-'SUFFIX'
std::size_t tagSize(std::string_view text, std::size_t at);

/// The size of the unsigned number that `text` starts with: `1`, `1.5`, `1,5`, `1.5E+3`.
std::size_t numberSize(std::string_view text);

/// The sign of one or two characters that `first` and `second` start with, and its size.
std::pair<Symbol, std::size_t> signOf(char first, char second);

/// The size of the blanks and digits that `text` starts with, if a parenthesis follows them; else 0. Some compilers
/// take blanks in the count of a picture: `X( 2)`.
std::size_t blankCountSize(std::string_view text);

bool isPicture(std::string_view text);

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

/// Finds what may be in COPY, REPLACE, EXEC, DEBUGGING or a unit header, each by its rarest letters.
class KeywordLeads {
 public:
  /// The one instance. Its letters lie in memory: where GCC knows them, it builds their vectors anew for each line.
  static const KeywordLeads& get();

  /// One bit for each byte of the vector at `text`. It looks two bytes further.
  template <typename Vector>
  [[nodiscard]] std::uint32_t at(const char* text) const {
    std::array<Vector, kLetters.size()> letters;
    std::array<Vector, 3> bytes;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < letters.size(); ++i) std::memcpy(&letters[i], &rows_[i], sizeof(Vector));
#pragma GCC unroll 16
    for (std::size_t i = 0; i < bytes.size(); ++i) std::memcpy(&bytes[i], text + i, sizeof(Vector));
    const auto& [lowerCase, hyphen, d, e, g, i, l, p, x, y] = letters;
    const Vector first = bytes[0] | lowerCase;
    const Vector second = bytes[1] | lowerCase;
    const Vector third = bytes[2] | lowerCase;
    return bitsOf(((first == p) & (second == y)) | ((first == x) & (second == e)) |
                  ((first == e) & (second == p) & (third == l)) | ((first == g) & (second == g)) |
                  ((first == hyphen) & (second == i) & (third == d)));
  }

 private:
  static constexpr std::string_view kLetters = " -degilpxy";
  using Row = std::array<char, 2 * kBlockSize>;

  KeywordLeads();

  alignas(sizeof(Row)) std::array<Row, kLetters.size()> rows_{};
};

}  // namespace cobfree

#pragma once

#include <unordered_map>
#include <vector>

#include "cobol/syntax/source.h"

namespace cobfree {

/// A trial of a reading stops at so many.
constexpr std::size_t kMostSyntaxErrors = 64;

/// Leads `tokens` through the grammar, and gives up after `mostErrors`. A whole program begins at its first header and
/// must come to an end. A copybook or a passage may begin and end anywhere.
Structure parse(const Source& source, Tokens& tokens, std::size_t mostErrors = kNone,
                DebuggingLines debugging = DebuggingLines::AsCompiled);

/// Whether the lines from `index` to `lastLine` would make sense if what stands past the margin of the first were code.
bool makesSenseWidened(const Source& source, std::size_t index, std::size_t lastLine);

/// A token as the parser sees it, with what the parser made of it.
struct Step {
  enum class Header : std::uint8_t { No, Perhaps, Surely };

  std::uint32_t token = 0;  ///< The first, if it stands for several.
  Symbol symbol = Symbol::Junk;
  Automaton::Marks marks = {};
  bool opensLine : 1 = false;
  bool inBranch : 1 = false;  ///< Conditional compilation may leave it out.
  bool afterSuppliedPeriod : 1 = false;
  bool afterUnseen : 1 = false;
  bool midway : 1 = false;      ///< The start of its sentence was not seen.
  bool afterError : 1 = false;  ///< The parser stopped at it, or passed over it.
  bool resumes : 1 = false;     ///< The parser went on here after an error.
  Header header = Header::No;   ///< Whether one begins here.
};

/// Does to the tokens what a preprocessor would. It leaves out separators, REPLACE statements and debugging lines that
/// are off, and makes one step of each COPY, EXEC block and run of replaced words.
class Preprocessor {
 public:
  Preprocessor(const Source& source, Tokens& tokens, DebuggingLines debugging);

  /// Gives the steps of the next lines, up to one that ends in a period. False if there are none.
  bool readSentences(std::vector<Step>& steps);

  /// The first token that it has not read.
  [[nodiscard]] std::size_t nextToken() const { return next_; }
  /// The text begins inside an EXEC block, whose lines are passed over.
  [[nodiscard]] bool beginsInBlock() const { return beginsInBlock_; }

 private:
  void readLine(std::vector<Step>& steps);
  /// Each of these passes over the tokens that it reads, and gives their symbol. A comma stands for none.
  Symbol readOddToken(const Token& token);
  Symbol readDirective(const Line& line);
  Symbol readStatement(const Statement& statement);
  void noteOperands(std::size_t first);
  bool passReplacedWords();
  bool passSiteStatement();
  void passHexadecimalParts();
  [[nodiscard]] std::string_view textOf(const Token& token) const {
    return token.textIn(tokens_.textOfLine(source_, token.line()));
  }

  const Source& source_;
  Tokens& tokens_;
  std::span<const Statement> statements_;  ///< Those that are still to come.
  bool debuggingIsLive_;
  bool beginsInBlock_ = false;
  bool afterBook_ = false;
  std::size_t next_ = 0;
  std::size_t branches_ = 0;
  /// The operands of the REPLACE statements so far, and their beginnings, by a hash of their words. True for a whole
  /// one.
  std::unordered_map<WordHash, bool> replaced_;
};

}  // namespace cobfree

#pragma once

#include <vector>

#include "cobol/lexer/lexer.h"
#include "cobol/lines/source_lines.h"

namespace cobfree {

/// The lines to cut into tokens.
struct Passage {
  std::size_t firstLine = 0;
  std::size_t endLine = kNone;
  std::size_t widenedLine = kNone;  ///< This one is taken with what stands past its margin.
};

/// The tokens of a passage's logical lines, cut as far as they have been asked for. They include commas, debugging
/// lines, directives, and the insides of COPY and EXEC. Comments stay with their lines.
class Tokens {
 public:
  explicit Tokens(const SourceLines& source, const Passage& passage = {});

  /// Adds the tokens of the next line that has any. False at the end of the passage.
  bool extend(const SourceLines& source);
  /// Whether there is a token `index`, after as many lines as that takes.
  bool reach(const SourceLines& source, std::size_t index) {
    while (index >= all.size()) {
      if (!extend(source)) return false;
    }
    return true;
  }

  /// Leaves out the next lines of an EXEC block, as long as they cannot end it.
  void passOverBlock(const SourceLines& source) {
    while (lexer_.isAmidBlock() && nextLine_ + 1 < source.lines.size() && !source.lines[nextLine_].notable &&
           source.lines[nextLine_].embedded)
      ++nextLine_;
  }

  /// The text that the tokens of line `index` are cut from.
  [[nodiscard]] std::string_view textOfLine(const SourceLines& source, std::size_t index) const;
  [[nodiscard]] const Passage& passage() const { return passage_; }
  [[nodiscard]] std::size_t nextLine() const { return nextLine_; }

  std::vector<Token> all;  // NOLINT(misc-non-private-member-variables-in-classes)

 private:
  Passage passage_;
  std::size_t nextLine_;
  Lexer lexer_;
};

/// Whether `line` is one token as a whole: a directive that does more than set the format, or a library statement.
inline bool isDirectiveLine(const Line& line) {
  return line.kind == LineKind::Directive || line.kind == LineKind::LibraryInclude ||
         (line.kind == LineKind::SourceDirective && line.joined != 0);
}

/// The line after the last before line `index` that ends in a period, or one far enough back to show the statement.
std::size_t sentenceStartBefore(const SourceLines& source, std::size_t index);

}  // namespace cobfree

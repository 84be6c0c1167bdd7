#pragma once

#include <algorithm>
#include <optional>
#include <span>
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

enum class NodeKind : std::uint8_t {
  Unit,  ///< A program, function, class, interface or method.
  Division,
  Section,  ///< DECLARATIVES and END DECLARATIVES count as such headers.
  Paragraph,
  Entry,
  Sentence,
  Statement,
  Branch,      ///< ELSE, WHEN or a conditional phrase. What an IF or an inline PERFORM governs first is its own child.
  Terminator,  ///< END-IF and its like, or END PROGRAM: the last child of what it ends.
  Insertion,   ///< A COPY, words that a REPLACE replaces, or an EXEC block among entries.
};

/// What ends a statement or branch. But for a terminator, that is the token after its last.
enum class Ending : std::uint8_t {
  NextStatement,  ///< It governs nothing.
  Terminator,     ///< Its own.
  Outer,          ///< ELSE, WHEN, a conditional phrase, or the terminator of a statement around it.
  Period,         ///< One that stands there, or that compilers supply.
  Unseen,         ///< Nothing that the member shows.
};

using NodeIndex = std::uint32_t;
constexpr NodeIndex kNoNode = UINT32_MAX;

struct Node {
  Span tokens;  ///< With those of its children.
  NodeIndex parent = kNoNode;
  NodeKind kind = NodeKind::Unit;
  Ending ending = Ending::Unseen;
  std::uint8_t level = 0;  ///< Of an entry; 0 if it has no level number.
  /// False where the parser had to recover or to guess, and where text that is not seen stands in the middle. A
  /// sentence is certain only if all its statements are.
  bool certain : 1 = true;
  /// The same, but a COPY between two statements is no doubt if each scope around it has its terminator. Whatever the
  /// book holds, the statements then stand inside those scopes.
  bool showsLevels : 1 = true;
};

/// A token that the grammar does not take, and the one before it.
struct SyntaxError {
  Token token;
  Token before;
  bool atEnd = false;                     ///< The text ends after `before`; `token` is the same.
  std::uint32_t lastLine = token.line();  ///< Of the words that the parser passed over after it.
};

/// How far the grammar follows a text.
struct ParseResult {
  std::vector<SyntaxError> syntaxErrors;
  std::vector<SyntaxError>
      missingPeriods;  ///< Those that compilers supply: before a header or a level number, and at the end.
  /// Where unseen text may have to finish a statement, and errors in text that a directive may switch off.
  std::vector<SyntaxError> doubts;
  std::size_t tokens = 0;
  std::size_t followed = 0;  ///< Those in headers, entries and statements that it saw from their start.
  std::size_t proofs = 0;    ///< Phrases that hardly any other language has.
  std::size_t phrases = 0;   ///< Statements, entries and COPYs.
  std::size_t pictures = 0;
  bool beginsMidway = false;
  bool endsMidway = false;
  std::optional<Token> precompiled;  ///< The first that only a precompiler takes.
};

struct Structure {
  /// In the order of the text, each before its children. A node's own words end where the next node begins.
  std::vector<Node> nodes;
  ParseResult parsed;

  /// The nodes that begin at the tokens `range`.
  [[nodiscard]] std::span<const Node> nodesFrom(Span range) const {
    const auto beginOf = [](const Node& node) { return node.tokens.begin; };
    return {std::ranges::lower_bound(nodes, range.begin, {}, beginOf),
            std::ranges::lower_bound(nodes, range.end, {}, beginOf)};
  }
};

}  // namespace cobfree

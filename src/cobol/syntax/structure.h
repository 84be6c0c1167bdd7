#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "cobol/lexer/token.h"
#include "cobol/lines/line.h"

namespace cobfree {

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

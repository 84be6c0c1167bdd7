#pragma once

#include <bitset>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"

namespace cobfree {

/// Where a node begins on a card.
enum class Area : std::uint8_t { B, A, Either };

Area areaOf(const Source& source, const Node& node);

/// The nodes that begin in the logical lines `lines`, also if these are debugging lines.
std::span<const Node> nodesOfLines(const Source& source, Span lines);

/// The area of the first word of each line. It is B for a line that goes on with an entry or statement.
std::vector<Area> areasOf(const Source& source);

/// Whether a statement, a branch of one or a scope terminator surely begins at the first word of line `index`.
bool opensWithStatement(const Source& source, std::size_t index);

/// Whether the period at the end of line `index` ends a sentence of a program, and the program would be the same
/// without it: it closes no scope, and no NEXT SENTENCE leads to it.
bool endsWithIdlePeriod(const Source& source, std::size_t index);

/// Whether `statement` is a COPY on cards, and no period stands before it.
bool followsOpenSentence(const Source& source, const Statement& statement);
/// Whether it is one, and the next line opens with a section or paragraph in area A.
bool precedesHeader(const Source& source, const Statement& statement);

/// Whether the first token from line `index` on goes on with a header, entry or statement that began before. Debugging
/// lines count as code here.
bool continuesNode(const Source& source, std::size_t index);

// Places where the standard sees only a separator, but a compiler sees more.

/// Whether a comma before `text` tells a new argument from an operator or a subscript: `MAX(A, - B)`, `MAX(A, (B))`.
inline bool isToldByComma(std::string_view text) {
  return text.starts_with('-') || text.starts_with('+') || text.starts_with('(');
}

/// Whether the logical line that line `index` starts ends in a comma, and the next line may start with such text.
bool endsInCommaBeforeSign(const Source& source, std::size_t index);
/// The same, or that comma stands inside parentheses, where a copybook or an edit may put such text after it.
bool endsInTellingComma(const Source& source, std::size_t index);

/// Whether anything follows the comma that ends the text of `line`, as GnuCOBOL sees it: only then does it count. Cards
/// lose their comments and trailing blanks first.
inline bool keepsFinalComma(const Line& line) { return line.format.isFree() && line.code.end < line.size; }

/// Whether `text` ends in the first word of DEBUGGING MODE.
bool endsInDebugging(std::string_view text);

/// Whether line `index` is free form, and its comment stands between DEBUGGING and MODE.
bool partsDebuggingModeByComment(const Source& source, std::size_t index);

/// Whether a COPY statement ends in the logical line that line `index` starts, and in the last program text before it.
bool endsCopy(const Source& source, std::size_t index);
bool followsCopy(const Source& source, std::size_t index);

/// A member's mention of a copybook or of a unit.
struct Reference {
  enum class Kind : std::uint8_t { Copy, Call, Repository };

  Kind kind = Kind::Copy;
  std::string name;
  std::string externalName;  ///< The AS literal of a REPOSITORY entry, else the name.
  std::string qualifier;     ///< The library of a COPY; program, function, class or interface for other references.
  std::size_t line = 0;
  std::size_t offset = 0;
};

/// COPY, SQL INCLUDE, CALL of a literal, and the entries of REPOSITORY paragraphs, in source order.
std::vector<Reference> referencesOf(const Source& source);

/// Whether the member has an XML GENERATE, JSON GENERATE or JSON PARSE.
bool publishesNames(const Source& source);

/// The tokens whose very spelling leaves the program, for the linker, the file system or a document: the names of
/// units, of copybooks and their libraries, in REPOSITORY and ASSIGN, of EXTERNAL entries, and of the items that XML or
/// JSON names. With `allItems`, any item may be such.
std::set<std::size_t> outsideNamesOf(const Source& source, bool allItems);

/// For each token, whether it is a reserved word whose letter case matters to nothing. A word that the member uses as a
/// name is none, nor is one in pseudo-text or an EXEC block.
std::vector<bool> keywordsOf(const Source& source);

// Literals that `&` joins, perhaps over several lines:
//     VALUE "NORTH " &
//         "DEPOT".

/// A literal, with the pieces that mean the same as one with it.
struct JoinedLiteral {
  std::string value;
  std::vector<std::size_t> cuts;  ///< The places in `value` at which a piece starts.
  std::size_t first = 0;          ///< The tokens of its first piece and its last.
  std::size_t last = 0;
};

/// Joins the pieces from the literal token `first` on. `next` gives the token that follows one, or npos if none counts.
JoinedLiteral joinPieces(const Source& source, std::size_t first, const std::function<std::size_t(std::size_t)>& next);

/// The line after the logical line that line `index` starts, and after those that `&` ties to it.
std::size_t endOfConcatenation(const Source& source, std::size_t index);

/// Whether that logical line has an `&` of COBOL's.
bool concatenates(const Source& source, std::size_t index);

/// The program text of some lines, as one line.
struct JoinedText {
  std::string text;
  std::vector<Token> tokens = {};            ///< With their offsets in `text`.
  std::vector<std::size_t> origins = {};     ///< For each, the token of the source that it is, or starts with.
  std::vector<JoinedLiteral> literals = {};  ///< Those that were in pieces.
};

/// With `joinsLiterals`, each literal is in one piece. An `&` stays beside a name, or between literals of different
/// kinds.
JoinedText joinLines(const Source& source, Span lines, bool joinsLiterals);

/// What the surroundings of a literal say against writing it as a concatenation.
class LiteralContext {
 public:
  /// `wholeAfter` are the words after which the compiler takes none. If `debuggingGoes`, statements on debugging lines
  /// become comments and do not count.
  LiteralContext(const Source& source, const std::vector<std::string>& wholeAfter, bool debuggingGoes = false)
      : source_(source), wholeAfter_(wholeAfter), debuggingGoes_(debuggingGoes) {}

  /// Why the token `literal` would not mean the same; empty if the member shows no reason.
  std::string whyNotConcatenated(const Token& literal);
  /// The same for a literal of the given `value` whose prefix, if any, each piece repeats.
  std::string whyNotInPieces(const Token& literal, std::string_view value);
  /// Whether a REPLACE of the member has a literal operand that is `value`, or is a part of it.
  bool meetsReplace(std::string_view value);

 private:
  const Source& source_;
  const std::vector<std::string>& wholeAfter_;
  bool debuggingGoes_;
  std::optional<std::set<std::string, std::less<>>> operands_;
  std::bitset<256> initials_;  ///< The bytes that the operands start with.
};

/// Whether all of `statement` is on debugging lines that the member does not make live.
bool isOffUnlessDebugging(const Source& source, const Statement& statement);

}  // namespace cobfree

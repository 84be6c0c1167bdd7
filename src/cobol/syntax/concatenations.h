#pragma once

#include <bitset>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"

namespace cobfree {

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

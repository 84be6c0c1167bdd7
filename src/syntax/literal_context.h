#pragma once

#include <bitset>
#include <set>
#include <string>
#include <vector>

#include "syntax/source.h"

namespace cobfree {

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

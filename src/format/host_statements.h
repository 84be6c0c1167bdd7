#pragma once

#include <optional>
#include <string_view>

#include "format/source.h"

// Statements of the host's compiler and library systems that stand among the COBOL.
namespace cobfree {

/// Rules out nearly every line by its first two characters.
inline bool mayBeListingStatement(std::string_view code) {
  if (code.size() < 4) return false;
  const int second = code[1] | 0x20;
  return second == 'j' || second == 'k' || code[0] == '*' || (second == 'i' && (code[0] | 0x20) == 't');
}

/// Whether program text is EJECT, SKIP1-3, TITLE, *CBL or *CONTROL, and nothing else.
bool isListingStatement(std::string_view code);

/// The offset at which a CBL or PROCESS card starts in `line`, if it is one. It may start in column 1.
std::optional<std::size_t> findOptionCard(std::string_view line);

/// The member that a BASIS statement in `line` names, if it is one.
std::optional<std::string_view> findBasis(std::string_view line);

/// `-INC` in column 1, or `++INCLUDE` in column 8.
bool isLibraryInclude(std::string_view line);
inline bool mayBeLibraryInclude(std::string_view line) {
  return line.starts_with('-') || (line.size() > 7 && line[7] == '+');
}

/// Makes code again of the listing statements whose word the member also uses as a name: `GO TO SKIP1`.
void restoreListingLookalikes(Source& source);

}  // namespace cobfree

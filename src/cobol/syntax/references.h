#pragma once

#include <set>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"

namespace cobfree {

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

}  // namespace cobfree

#pragma once

#include <string>
#include <vector>

#include "syntax/source.h"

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

}  // namespace cobfree

#pragma once

#include <set>

#include "syntax/source.h"

namespace cobfree {

/// Whether the member has an XML GENERATE, JSON GENERATE or JSON PARSE.
bool publishesNames(const Source& source);

/// The tokens whose very spelling leaves the program, for the linker, the file system or a document: the names of
/// units, of copybooks and their libraries, in REPOSITORY and ASSIGN, of EXTERNAL entries, and of the items that XML or
/// JSON names. With `allItems`, any item may be such.
std::set<std::size_t> outsideNamesOf(const Source& source, bool allItems);

}  // namespace cobfree

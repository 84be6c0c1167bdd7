#pragma once

#include <array>
#include <map>
#include <set>
#include <string>

#include "cobol/syntax/source.h"

namespace cobfree {

// Two edits on different lines may still undo each other. These checks ask the structure of a merge's result whether it
// keeps what each side meant. The three texts are the base, ours and theirs. Each gives its doubt, or an empty text.

/// What a text declares and uses. All names are in upper case.
struct ProgramNames {
  std::map<std::string, std::size_t> declarations;  ///< How often each stands, with the names of what it lies in.
  std::set<std::string> declared;
  std::set<std::string> used;
  std::map<std::string, std::vector<std::string>> ranges;  ///< The procedures that each `A THRU B` runs.
};

ProgramNames namesOf(const Source& source);

/// A name that is declared twice or no more, or a PERFORM THRU that reaches other code than where it was written.
std::string whyNamesClash(const std::array<ProgramNames, 3>& texts, const ProgramNames& result);

/// A statement that runs under other conditions than the two edits give it, or that a NEXT SENTENCE newly skips or
/// reaches. All four must have their paragraphs in the same order.
std::string whyScopesClash(const std::array<const Source*, 3>& texts, const Source& result);

}  // namespace cobfree

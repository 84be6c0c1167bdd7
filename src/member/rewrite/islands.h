#pragma once

#include <string>
#include <vector>

#include "member/rewrite/free_layout.h"

namespace cobfree {

/// Lines that stay in fixed form.
struct Island {
  std::size_t first = 0;
  std::size_t last = 0;
  std::string reason;
  bool forCopybook = false;  ///< The form of the island is the form in which the book is read.
};

/// Whether free form can read the book of `copy` after the run.
bool isBookConverted(const Statement& copy, Neighbours& neighbours);

/// The same, or the profile vouches for the book.
bool suitsFreeForm(const Statement& copy, const Settings& settings, Neighbours& neighbours);

/// Warns of each COPY from a library that the run does not have.
void reportLibraries(const Source& source, const Settings& settings, Neighbours& neighbours, Diagnostics& diagnostics);

/// The islands that `source` needs, in order and apart from each other. Each is as short as it can be: one logical
/// line, or the COPY and REPLACE statements that it touches, inside which no directive may stand.
std::vector<Island> findIslands(const Source& source, const Settings& settings, Neighbours& neighbours,
                                FreeLayout& layout);

/// Whether every line that has text is already where the target wants it: in free form, or in one of `islands`.
bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands);

/// Whether fixed and free form read the member alike, so that a build with the free-form flag needs no change.
bool readsAlikeInBothForms(const Source& source, const Settings& settings);

/// Whether a compiler with its usual settings would read the member as it was read.
bool isReadAsAnyCompilerWould(const Source& source);

/// Refuses a COPY whose book takes its format from the caller, if the caller's format changes to `target`.
void checkSilentBooks(const Source& source, ReferenceFormat target, Neighbours& neighbours, Diagnostics& diagnostics);

}  // namespace cobfree

#pragma once

#include "member/detect/trial.h"

namespace cobfree {

/// Adds the faults of `trial` that the grammar cannot see, since it takes any unknown word for a name: where a border
/// of the format parts a word or a character, and where the reading makes code of what only a card has.
void findFaults(Trial& trial, const Settings& settings, Names& names);

/// One of them: the lines with wide characters end where cards do under another count of columns.
void findMiscountedColumns(Trial& trial, const Settings& settings, Names& names);

/// The line before `joint`, if it ends in an open literal that is filled with blanks up to the margin; else null.
const Line* paddedLineBefore(const Source& source, const Joint& joint);

}  // namespace cobfree

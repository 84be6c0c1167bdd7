#pragma once

#include "member/detect/trial.h"

// What a trial comes to, in words.
namespace cobfree {

/// Whether the trial has no fault, and no more than a few places that no layout explains.
bool hasOnlyOwnMistakes(const Trial& trial);

/// What is wrong with the member under that reading: warnings for its own mistakes, else errors.
Diagnostics wrongsOf(const Trial& trial);

/// What else there is to say if the reading is taken.
Diagnostics remarksOn(const Trial& trial);
/// The error for a member that makes sense in both readings, which first differ at `place`.
Diagnostic ambiguityOf(const Reading& one, const Reading& other, const Location& place);
/// The error for the first text that depends on whether variable format ends at column 250 or 500.
std::optional<Diagnostic> findVariableMargin(const Source& source);
/// The first character of a literal in which the EBCDIC pages differ.
std::optional<Location> findLiteralOfCodePage(const Source& source);

/// The first thing that speaks against the reading, which must have a fault, a place, a broken debugging line or a
/// lacking period.
std::pair<Location, std::string> objectionTo(const Trial& trial);

/// A warning for each place that does not count against the reading, and has no remark of its own.
Diagnostics warningsOfDialect(const Trial& trial);

}  // namespace cobfree

#pragma once

#include "rewrite/islands.h"

namespace cobfree {

/// Whether every line that has text is already where the target wants it: in free form, or in one of `islands`.
bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands);

/// Whether fixed and free form read the member alike, so that a build with the free-form flag needs no change.
bool readsAlikeInBothForms(const Source& source, const Settings& settings);

/// Whether a compiler with its usual settings would read the member as it was read.
bool isReadAsAnyCompilerWould(const Source& source);

/// Refuses a COPY whose book takes its format from the caller, if the caller's format changes to `target`.
void checkSilentBooks(const Source& source, ReferenceFormat target, Neighbours& neighbours, Diagnostics& diagnostics);

}  // namespace cobfree

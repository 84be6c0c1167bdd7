#pragma once

#include "portfolio/destination.h"

namespace cobfree {

/// The page of all changes is its opening, a section for each member, and its ending. Its script gathers what is alike.
std::string_view changesOpening();
std::string_view changesEnding();

/// Empty if the member has neither a change nor a diagnostic.
Bytes changesOf(const Member& member, const Conversion& conversion, const Outcome& outcome);

}  // namespace cobfree

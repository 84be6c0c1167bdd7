#pragma once

#include "member/rewrite/neighbours.h"
#include "member/rewrite/rewrite.h"

namespace cobfree {

/// Adds what the owner of a member should know although its conversion is right: precompilers, library statements,
/// option cards, literals whose length changes.
void advise(const Source& source, Direction direction, Diagnostics& diagnostics);

/// Some compilers supply a period before a header in area A, also where a book begins or ends:
///            GOBACK
///            COPY SHOW.
void adviseOnPeriodsAtBooks(const Source& source, Neighbours& neighbours, Diagnostics& diagnostics);

}  // namespace cobfree

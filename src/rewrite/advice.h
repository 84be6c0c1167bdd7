#pragma once

#include "rewrite/neighbours.h"
#include "rewrite/rewrite.h"

namespace cobfree {

/// Adds what the owner of a member should know although its conversion is right: precompilers, library statements,
/// option cards, literals whose length changes.
void advise(const Source& source, const Settings& settings, Direction direction, Neighbours& neighbours,
            Diagnostics& diagnostics);

}  // namespace cobfree

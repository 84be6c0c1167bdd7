#pragma once

#include "portfolio/walk.h"
#include "sync/ledger.h"

namespace cobfree {

/// Where OUT does not tell upper from lower case, as on Windows and many shares: of members whose names differ only so,
/// all but the first are refused, and an output follows its source when that is renamed only so.
void allowForLetterCase(OutputTree& tree, Ledger* ledger, Portfolio& portfolio);

}  // namespace cobfree

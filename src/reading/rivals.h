#pragma once

#include <vector>

#include "format/source.h"
#include "profile/settings.h"

namespace cobfree {

/// Adds the readings that differ from the flawed one of `source` in one way, and that its text suggests. What
/// `settings` pin is not varied. Where rivals give the same words, the earlier one is taken.
using Proposer = void(const Source& source, const Settings& settings, std::vector<Reading>& rivals);

Proposer proposeColumns;
Proposer proposeTabWidths;
Proposer proposePrefix;
Proposer proposeVendorComments;
Proposer proposeForms;
Proposer proposeWiderMargin;

/// Calls every proposer.
Proposer proposeRivals;

}  // namespace cobfree

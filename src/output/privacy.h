#pragma once

#include "output/output_tree.h"
#include "portfolio/walk.h"

namespace cobfree {

// Nothing that a run writes lets anyone read text of a member that they could not read in the source. Failures throw
// RunError.

/// For a tree whose files each hold text of many members: they get the readers that all members have in common.
void guardSharedFiles(OutputTree& tree, const Portfolio& portfolio);

/// For a tree that mirrors `portfolio`: its folders let in whom the source's do. Where that is not enough, the members
/// are told which bits their outputs must not have.
void guardOutputs(OutputTree& tree, Portfolio& portfolio);

}  // namespace cobfree

#pragma once

#include "store/ledger.h"

namespace cobfree {

/// Finds the outputs that people have moved to another folder. Such a file has the name of an output that is missing,
/// and at least half of the words of its base. `files` are those of the tree, sorted. A path for which `isOnHost` holds
/// belongs to that member.
void followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                        const std::function<bool(std::string_view path)>& isOnHost);

}  // namespace cobfree

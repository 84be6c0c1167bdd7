#pragma once

#include "store/destinations.h"

namespace cobfree {

/// Deals with the outputs in `tree` whose source was not found, and takes those that are gone off its manifest.
Closing closeStale(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio);

/// Removes cobfree's own outputs that `isStale` picks, and reports those that must stay.
void removeOutputs(OutputTree& tree, bool checkOnly, Closing& closing,
                   const std::function<bool(const std::string&)>& isStale);

}  // namespace cobfree

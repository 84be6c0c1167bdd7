#pragma once

#include "store/destinations.h"

namespace cobfree {

/// Deals with the outputs in `tree` whose source was not found, and takes those that are gone off its manifest.
Closing closeStale(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio);

}  // namespace cobfree

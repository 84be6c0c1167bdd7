#pragma once

#include "output/mirror.h"
#include "sync/ledger.h"
#include "sync/tree_check.h"

namespace cobfree {

/// A mirror that keeps the ledger of its tree in step. With `options.keepsEdits`, edited outputs take in what the host
/// changed, and the tree is checked at the end as `build` builds it.
std::unique_ptr<Destination> nightIn(OutputTree& tree, Ledger& ledger, MirrorOptions options,
                                     const Portfolio& portfolio, const ConversionOptions& conversion, Build build);

}  // namespace cobfree

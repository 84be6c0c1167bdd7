#pragma once

#include "output/mirror.h"
#include "portfolio/compiler/cross_check.h"
#include "sync/ledger.h"

namespace cobfree {

/// The files of a tree that are not as the ledger's bases: edited outputs, and what people have added.
using TouchedFiles = std::map<std::string, Digest, std::less<>>;

/// How a tree is built.
struct Build {
  Profile& profile;
  std::vector<std::string> copyFolders;
  std::optional<CompilerOptions> compiler;
  Cache& opinions;
};

/// An error for each COPY of member `index` that would misread its book. `source` is the member's.
Diagnostics checkCopies(BookIndex& books, std::size_t index, const Source& source);

/// Sees to it that the tree builds as it stands, as far as the files that people have `touched` go. A COPY in an edited
/// output gets the island that it needs. Any other fault goes to `closing`. `sources` stands for the rest of the tree,
/// or is zero. Throws RunError and std::system_error.
void checkEditedTree(OutputTree& tree, Ledger& ledger, const TouchedFiles& touched, Digest sources, const Build& build,
                     Closing& closing);

/// A mirror that keeps the ledger of its tree in step. With `options.keepsEdits`, edited outputs take in what the host
/// changed, and the tree is checked at the end as `build` builds it.
std::unique_ptr<Destination> nightIn(OutputTree& tree, Ledger& ledger, MirrorOptions options,
                                     const Portfolio& portfolio, const ConversionOptions& conversion, Build build);

/// Where OUT does not tell upper from lower case, as on Windows and many shares: of members whose names differ only so,
/// all but the first are refused, and an output follows its source when that is renamed only so.
void allowForLetterCase(OutputTree& tree, Ledger* ledger, Portfolio& portfolio);

}  // namespace cobfree

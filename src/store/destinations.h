#pragma once

#include "store/night.h"

namespace cobfree {

struct MirrorOptions {
  bool force = false;
  bool prune = false;
  bool checkOnly = false;  ///< Nothing is written; what would be is an error.
  /// With `--files-from`, the only paths that can be gone.
  std::optional<std::vector<std::string>> listedAbsent = std::nullopt;
  Ledger* ledger = nullptr;  ///< That of the tree, if it has one.
  bool merge = false;        ///< Edited outputs stay, and take in what the host changed. It needs a ledger.
  /// Is called at the end of such a run, with a digest of all its sources and settings, which may be zero.
  std::function<void(const TouchedFiles&, Digest sources, Closing&)> checkTree = {};
  bool onlyDelivered = false;  ///< Earlier outputs that this run does not deliver are removed.
};

/// `-o`: `tree` mirrors the portfolio.
std::unique_ptr<Destination> mirrorIn(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio,
                                      const ConversionOptions& conversion);
/// Marks the members whose output in `tree` is intact, and those whose place holds a copy of the source that cannot be
/// replaced.
void inspectOutputs(OutputTree& tree, bool force, Portfolio& portfolio);

/// `--in-place`.
std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk);
/// Marks the members that `--in-place` will leave: those that are not selected, or lie in a folder that cannot be
/// written; and those that git decodes.
void markUnwritable(Portfolio& portfolio);

/// `--check` without `-o`: it is an error if a member would change.
std::unique_ptr<Destination> expectingNoChange();

}  // namespace cobfree

#pragma once

#include "output/output_tree.h"

namespace cobfree {

struct MirrorOptions {
  bool force = false;
  bool prune = false;
  bool checkOnly = false;  ///< Nothing is written; what would be is an error.
  /// With `--files-from`, the only paths that can be gone.
  std::optional<std::vector<std::string>> listedAbsent = std::nullopt;
  bool keepsEdits = false;     ///< An edited output is no fault, as under `--merge`.
  bool onlyDelivered = false;  ///< Earlier outputs that this run does not deliver are removed.
  /// Where the output of a path lies.
  std::function<std::string(const std::string&)> placeOf = [](const std::string& path) { return path; };
};

/// Deals with the outputs in `tree` whose source was not found, and takes those that are gone off its manifest.
Closing closeStale(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio);

/// Removes cobfree's own outputs that `isStale` picks, and reports those that must stay.
void removeOutputs(OutputTree& tree, bool checkOnly, Closing& closing,
                   const std::function<bool(const std::string&)>& isStale);

}  // namespace cobfree

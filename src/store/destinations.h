#pragma once

#include "portfolio/destination.h"

namespace cobfree {

struct MirrorOptions {
  std::string folder;
  bool force = false;
  bool prune = false;
  bool checkOnly = false;  ///< Nothing is written; what would be is an error.
  /// With `--files-from`, the only paths that can be gone.
  std::optional<std::vector<std::string>> listedAbsent = std::nullopt;
};

/// `-o`: a folder that mirrors the portfolio.
std::unique_ptr<Destination> mirrorIn(const MirrorOptions& options, const Portfolio& portfolio,
                                      const ConversionOptions& conversion, Disk& disk);
/// `--in-place`.
std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, bool backup, Disk& disk);
/// `--check` without `-o`: it is an error if a member would change.
std::unique_ptr<Destination> expectingNoChange();

}  // namespace cobfree

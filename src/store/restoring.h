#pragma once

#include "store/backups.h"

namespace cobfree {

struct Restored {
  std::size_t restored = 0;
  std::size_t alreadyOriginal = 0;
  std::vector<std::pair<std::string, Diagnostic>> faults;  ///< Each with the file that it is about.
};

/// Puts back, for each member of `folder` that `--in-place` replaced, the original that it last replaced. A member that
/// has been edited since is left alone unless `force`; what it held is then kept too. Throws RunError.
Restored restoreOriginals(const std::string& folder, Profile& profile, bool force, Disk& disk);

}  // namespace cobfree

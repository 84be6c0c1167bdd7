#pragma once

#include <optional>
#include <string>

#include "output/backups.h"

namespace cobfree {

/// Where a member's text came from.
struct Lineage {
  std::string file;     ///< The backup of the last text that a person supplied.
  bool edited = false;  ///< The member is not what cobfree made of that.
  bool certain = true;  ///< Or else the texts had to tell, and a small edit may have passed.
};

/// A backup that is needed is gone, unreadable or changed.
struct BackupError : std::runtime_error {
  BackupError(std::string backup, const std::string& why) : std::runtime_error(why), file(std::move(backup)) {}
  std::string file;
};

/// Follows `history` back through every run of cobfree. `now` is what the member holds; null if it is gone. Throws
/// BackupError.
Lineage traceBack(const Backups::History& history, std::optional<std::string_view> now, const Member& member);

/// Throws BackupError.
Bytes readBackup(const std::string& file);

struct Restored {
  std::size_t restored = 0;
  std::size_t alreadyOriginal = 0;
  std::size_t undone = 0;                                  ///< Those of the restored that had been edited.
  std::vector<std::pair<std::string, Diagnostic>> faults;  ///< Each with the file that it is about.
};

/// Gives each member of `folder` that `--in-place` replaced the last text that a person supplied. A member that has
/// been edited since is left alone unless `force`; what it held is then kept too. So is one whose change would make a
/// COPY misread its book. Throws RunError.
Restored restoreOriginals(const std::string& folder, Profile& profile, bool force, Disk& disk);

}  // namespace cobfree

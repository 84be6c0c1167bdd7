#pragma once

#include "portfolio/library.h"
#include "sync/ledger.h"

namespace cobfree {

/// The settings under which the files of a tree are read. A result is read as the ledger's profile wrote it, and a file
/// that was passed through as the host's was. Not safe for several threads.
class TreeSettings {
 public:
  explicit TreeSettings(Ledger& ledger) : ledger_(ledger) {}

  /// `own` are those that the command's profile gives the file. They say all but how it is read. The result lives as
  /// long as this object.
  const Settings& of(const LedgerEntry& entry, const Settings& own);

 private:
  Ledger& ledger_;
  std::map<std::tuple<const Settings*, const Settings*, bool>, Settings> made_;
};

/// A tree with its ledger, for a command that writes to neither.
struct LedgerView {
  /// Throws RunError.
  explicit LedgerView(const std::string& folder) : tree(folder, disk, OutputTree::Use::Reading), ledger(tree) {}

  /// Whether the file is no member, and so is not for the host.
  [[nodiscard]] bool isAside(std::string_view place) const;

  Disk disk;
  OutputTree tree;
  Ledger ledger;
  TreeSettings settings{ledger};
};

/// The one test for an edit: whether the file of `member` says something else than the base of `entry`, which is that
/// of `path`. With `isHosts` it is the host's member, and else the tree's. Safe for several threads.
bool hasChanged(Ledger& ledger, const std::string& path, const LedgerEntry& entry, const Member& member, bool isHosts);

/// `entry` as the next night will make it before it merges, if the host's `member` says just what an upload has sent.
std::optional<LedgerEntry> afterReturn(Ledger& ledger, const std::string& path, LedgerEntry entry,
                                       const Member& member);

}  // namespace cobfree

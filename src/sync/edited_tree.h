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

  /// Whether the file is of version control or has conflict markers, and so is not for the host.
  [[nodiscard]] bool isAside(std::string_view place) const;

  Disk disk;
  OutputTree tree;
  Ledger ledger;
  TreeSettings settings{ledger};
};

/// Whether the file of `member` says something else than the base of `entry`, which is that of `path`. With `isHosts`
/// it is the host's member, and else the tree's. Safe for several threads.
bool hasChanged(Ledger& ledger, const std::string& path, const LedgerEntry& entry, const Member& member, bool isHosts);

/// Finds the outputs that people have moved to another folder. Such a file has the name of an output that is missing,
/// and at least half of the words of its base. `files` are those of the tree, sorted. A path for which `isOnHost` holds
/// belongs to that member.
void followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                        const std::function<bool(std::string_view path)>& isOnHost);

}  // namespace cobfree

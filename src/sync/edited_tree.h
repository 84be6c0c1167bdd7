#pragma once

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

/// How one side's file compares with what the ledger has.
enum class SideState : std::uint8_t { Same, Changed, New, Gone };
constexpr std::string_view nameOf(SideState state) {
  return std::to_array<std::string_view>({"same", "changed", "new", "gone"}).at(static_cast<std::size_t>(state));
}

struct MemberStatus {
  std::string path;   ///< On the host, or else in the tree.
  std::string place;  ///< In the tree.
  SideState host = SideState::Same;
  SideState tree = SideState::Same;
  bool conflict = false;
};

/// The members that are not in step, in the order of their paths. `host` and `tree` have fingerprints.
std::vector<MemberStatus> statusOfTrees(LedgerView& view, const Portfolio& host, const Portfolio& tree);

// A move is followed only if it is certain: a file says just what a missing member's base says, and the two match one
// to one. Where a file only has the member's name or its PROGRAM-ID, people must say.

/// A member that may have moved.
struct Doubt {
  std::string path;  ///< In the ledger.
  std::string file;  ///< The path that it may have now.
  bool onHost = false;
};

struct Moves {
  std::map<std::string, Doubt, std::less<>> waiting;  ///< By the paths that the host may have for the member.
  std::set<std::string, std::less<>> withheld;        ///< The files of the tree that may be such a member.
};

/// Follows the outputs that people have moved or renamed. `files` are those of the tree, sorted. A path for which
/// `isOnHost` holds belongs to that member.
Moves followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                         const std::function<bool(std::string_view path)>& isOnHost);

/// The same for a night, which also moves an edited output after its member on the `host`. The ledger notes which
/// members wait.
Moves followAllMoves(OutputTree& tree, Ledger& ledger, const Portfolio& host);

Diagnostic describeDoubt(const OutputTree& tree, const Doubt& doubt);

/// Whether the file is of version control, an editor's backup, or has conflict markers.
bool isNoWorkOfTree(std::string_view place);

}  // namespace cobfree

#include "base/system/files.h"
#include "base/text/characters.h"
#include "output/output_tree.h"
#include "portfolio/walk.h"

namespace cobfree {
namespace {

Readers readersOf(const Member& member) {
  return Readers::of({.kind = FileKind::Regular, .mode = member.mode, .group = member.group});
}

/// What a run makes in the tree belongs to the same group as the folder of its state.
unsigned groupOfNewFiles(const OutputTree& tree) {
  return statusOf(tree.locate(kStateFolder)).value_or(FileStatus()).group;
}

/// A folder that holds other people's files is not cobfree's to close.
bool holdsOnlyState(const OutputTree& tree) { return listFolder(tree.locate({})).size() == 1; }

[[noreturn]] void cannotGuard(const OutputTree& tree, const std::system_error& error) {
  throw RunError(fmt::format("cannot make {} as private as the source: {}", printable(tree.locate({})), error.what()));
}

}  // namespace

void guardSharedFiles(OutputTree& tree, const Portfolio& portfolio) try {
  Readers common;
  for (const auto& [path, readers] : portfolio.privateFolders) common = common & readers;
  for (const Member& member : portfolio.members) common = common & (member.outside ? Readers() : readersOf(member));
  tree.limitFolder(std::string(kStateFolder), common);
  tree.limitSharedFiles(common.allowedMode(groupOfNewFiles(tree)));
} catch (const std::system_error& error) {
  cannotGuard(tree, error);
}

void guardOutputs(OutputTree& tree, Portfolio& portfolio) try {
  const unsigned group = groupOfNewFiles(tree);
  unsigned allowed = 0777;
  for (const auto& [path, readers] : portfolio.privateFolders) {
    if (!path.empty() || (tree.writes() && holdsOnlyState(tree))) {
      tree.limitFolder(path, readers);
    } else if (const std::optional<FileStatus> top = statusOf(tree.locate({}), true);
               top && (top->mode & ~readers.allowedMode(top->group) & 011) != 0) {
      allowed = readers.allowedMode(group);
    }
  }
  for (Member& member : portfolio.members) {
    // Its own mode keeps the others out, but its group may be another one here.
    const bool losesGroup = readersOf(member).group.value_or(group) != group;
    member.allowedMode = allowed & (losesGroup ? 0707 : 0777);
    if (member.fingerprint) member.fingerprint->mode &= member.allowedMode;
  }
  if (tree.writes()) guardSharedFiles(tree, portfolio);
} catch (const std::system_error& error) {
  cannotGuard(tree, error);
}

}  // namespace cobfree

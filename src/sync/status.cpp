#include "sync/status.h"

#include "sync/edited_tree.h"
#include "sync/moves.h"

namespace cobfree {
namespace {

/// Those of the ledger, of the host and of the tree, with their two paths.
std::vector<MemberStatus> allMembers(LedgerView& view, const Portfolio& host, const Portfolio& tree) {
  const Ledger& ledger = view.ledger;
  std::vector<MemberStatus> all;
  for (const auto& [path, entry] : ledger.members()) all.push_back({path, entry.place});
  for (const Member& member : host.members) {
    if (member.hasContent && !ledger.members().contains(member.path)) all.push_back({member.path, member.path});
  }
  // These have no path on the host until they are listed.
  for (const Member& member : tree.members) {
    const bool isHosts = host.find(member.path) != nullptr && !ledger.members().contains(member.path);
    if (member.hasContent && !isHosts && ledger.ownerOf(member.path).empty() && !view.isAside(member.path))
      all.push_back({{}, member.path});
  }
  return all;
}

}  // namespace

std::vector<MemberStatus> statusOfTrees(LedgerView& view, const Portfolio& host, const Portfolio& tree) {
  Ledger& ledger = view.ledger;
  std::vector<std::string> files;
  for (const Member& member : tree.members) files.push_back(member.path);
  const Moves moves =
      followMovedOutputs(view.tree, ledger, files, [&](std::string_view path) { return host.find(path) != nullptr; });
  std::vector<MemberStatus> all = allMembers(view, host, tree);
  const auto sizeOf = [&](std::size_t at) {
    return MemberPair{host.find(all[at].path), tree.find(all[at].place)}.size();
  };
  forEachMember({all.size(), sizeOf}, [&](std::size_t at) -> InOrder {
    MemberStatus& status = all[at];
    LedgerEntry entry = ledger.entryOf(status.path);
    if (const Member* hosts = host.find(status.path))
      entry = afterReturn(ledger, status.path, entry, *hosts).value_or(entry);
    const bool waits = moves.waiting.contains(status.path.empty() ? status.place : status.path) ||
                       (entry.mayHaveMoved && host.find(status.path) == nullptr);
    const auto stateOf = [&](const Member* member, bool isHosts) {
      if (!entry.taken) return member != nullptr ? SideState::New : SideState::Same;
      if (member == nullptr) return SideState::Gone;
      return hasChanged(ledger, status.path, entry, *member, isHosts) ? SideState::Changed : SideState::Same;
    };
    const std::array members{host.find(status.path), tree.find(status.place)};
    if (std::ranges::any_of(members, [](const Member* member) {
          return member != nullptr && member->excluded && !member->settings->exclude.matches(member->path);
        }))
      return {};
    status = {status.path.empty() ? status.place : status.path, status.place, stateOf(members[0], true),
              stateOf(members[1], false), entry.conflict || waits};
    return {};
  });
  std::erase_if(all, [](const MemberStatus& one) {
    return !one.conflict && one.host == one.tree && (one.host == SideState::Same || one.host == SideState::Gone);
  });
  std::ranges::stable_sort(all, {}, &MemberStatus::path);
  return all;
}

}  // namespace cobfree

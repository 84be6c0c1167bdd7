#pragma once

#include "sync/edited_tree.h"

namespace cobfree {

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

}  // namespace cobfree

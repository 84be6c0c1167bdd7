#include <nlohmann/json.hpp>

#include "base/system/process.h"
#include "cli/setup.h"
#include "report/summary.h"
#include "sync/edited_tree.h"

namespace cobfree {
namespace {

constexpr int kStatusVersion = 1;

std::string statusAsJson(const std::vector<MemberStatus>& members) {
  nlohmann::ordered_json all = nlohmann::ordered_json::array();
  for (const MemberStatus& one : members) {
    all.push_back({{"path", printable(one.path)},
                   {"tree_path", printable(one.place)},
                   {"host", nameOf(one.host)},
                   {"tree", nameOf(one.tree)},
                   {"conflict", one.conflict}});
  }
  return nlohmann::ordered_json{{"version", kStatusVersion}, {"members", std::move(all)}}.dump(2) + '\n';
}

/// A member stands under the first of these that fits it.
struct StatusGroup {
  std::string_view heading;
  bool (*fits)(const MemberStatus&);
};
constexpr std::array kStatusGroups{
    StatusGroup{"In conflict (settle it, then run `cobfree resolve`):",
                [](const MemberStatus& one) { return one.conflict; }},
    StatusGroup{"On both sides (the next run merges, and until then an upload refuses):",
                [](const MemberStatus& one) { return one.host != SideState::Same && one.tree != SideState::Same; }},
    StatusGroup{"On the host (waiting for the next run):",
                [](const MemberStatus& one) { return one.host != SideState::Same; }},
    StatusGroup{"In the tree (waiting for an upload):", [](const MemberStatus&) { return true; }}};

std::string statusAsText(const std::vector<MemberStatus>& members) {
  std::array<std::string, kStatusGroups.size()> lists;
  for (const MemberStatus& one : members) {
    const auto* const group =
        std::ranges::find_if(kStatusGroups, [&](const StatusGroup& own) { return own.fits(one); });
    const std::string state = one.host == SideState::Same ? std::string(nameOf(one.tree))
                              : one.tree == SideState::Same || one.tree == one.host
                                  ? std::string(nameOf(one.host))
                                  : fmt::format("{} on the host, {} in the tree", nameOf(one.host), nameOf(one.tree));
    lists.at(static_cast<std::size_t>(group - kStatusGroups.begin())) += fmt::format(
        "  {:<8} {}{}\n", state + ':', printable(one.path), one.place == one.path ? "" : " -> " + printable(one.place));
  }
  std::string text;
  for (std::size_t at = 0; at < lists.size(); ++at) {
    if (!lists.at(at).empty()) text += fmt::format("{}\n{}", kStatusGroups.at(at).heading, lists.at(at));
  }
  return text.empty() ? "The host and the tree are in step.\n" : text;
}

}  // namespace

ExitStatus runStatus(const Arguments& arguments) {
  if (arguments.operands.size() != 2) throw RunError("status needs two folders: HOST TREE");
  const std::string& host = arguments.operands[0];
  const std::string& tree = arguments.operands[1];
  if (!Ledger::isKeptIn(tree))
    throw RunError(fmt::format("{0} has no ledger. `cobfree convert {1} -o {0} --merge` starts one", printable(tree),
                               printable(host)));
  Profile profile = loadProfileOfTree(arguments, {host}, tree);
  LedgerView view(tree);
  const auto walkOf = [&](const std::string& folder, const std::string& other) {
    return walk({.sources = {folder}, .exclude = arguments.all("exclude"), .avoid = {other}, .fingerprints = true},
                profile);
  };
  const std::vector<MemberStatus> members = statusOfTrees(view, walkOf(host, tree), walkOf(tree, host));
  printResult(arguments.has("json") ? statusAsJson(members) : statusAsText(members));
  return members.empty() ? kAllWell : kFault;
}

}  // namespace cobfree

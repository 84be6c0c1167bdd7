#include "base/system/process.h"
#include "cli/setup.h"
#include "sync/edited_tree.h"
#include "sync/merging.h"

namespace cobfree {
namespace {

MergeInput::OnConflict sideToTake(const Arguments& arguments) {
  using enum MergeInput::OnConflict;
  const std::string side = arguments.value("take");
  if (!arguments.has("take")) return Mark;
  if (side != "host" && side != "tree")
    throw RunError(fmt::format("--take takes host or tree, not '{}'", printable(side)));
  return side == "host" ? TakeTheirs : TakeOurs;
}

/// A member may be named by its path on the host or in the tree, or by either of its files as the shell finds them.
std::string memberNamed(const OutputTree& tree, const Ledger& ledger, std::string name) {
  if (name.ends_with(kConflictSuffix) && !ledger.entryOf(name).conflict)
    name.resize(name.size() - kConflictSuffix.size());
  std::vector<std::string> places{name};
  for (const std::string& file : {tree.locate(name), name})
    places.push_back(relativePathUnder(tree.locate({}), file).value_or(name));
  for (const std::string& place : places) {
    for (const std::string& path : {ledger.ownerOf(place), place}) {
      if (ledger.entryOf(path).conflict || ledger.entryOf(path).mayHaveMoved) return path;
    }
  }
  return name;
}

/// A path may start at the tree, or at the current folder.
std::string placeNamed(const OutputTree& tree, const std::string& name) {
  const std::optional<std::string> way =
      statusOf(tree.locate(name)) ? std::nullopt : relativePathUnder(tree.locate({}), name);
  std::string place = way.value_or(normalPath(name));
  while (place.ends_with('/')) place.pop_back();
  if (!staysInside(place) || place == "." || liesWhereNoWalkGoes(tree.locate({}), place))
    throw RunError(fmt::format("{} is no path of a member in {}", printable(name), printable(tree.locate({}))));
  return place;
}

ExitStatus sayWhereItWent(OutputTree& tree, Ledger& ledger, const std::string& from, const std::string& to) {
  const std::vector<std::string> places = resolveMove(tree, ledger, placeNamed(tree, from), placeNamed(tree, to));
  tree.finish([&] { ledger.save(); });
  for (const std::string& place : places) printResult(fmt::format("{}: resolved\n", printable(tree.locate(place))));
  if (!places.empty()) return kAllWell;
  printMessage(
      fmt::format("{}: error: no member has gone from there to {}. Move the file first, and name a place that is no "
                  "other member's\n",
                  printable(from), printable(to)));
  return kFault;
}

}  // namespace

ExitStatus runResolve(const Arguments& arguments) {
  if (arguments.operands.size() < 2)
    throw RunError("resolve needs OUT, and the path of each member whose conflict is settled");
  const std::string& folder = arguments.operands[0];
  const MergeInput::OnConflict take = sideToTake(arguments);
  if (arguments.has("moved-to") && (arguments.has("take") || arguments.operands.size() > 2))
    throw RunError("--moved-to takes one member or one folder, and no --take");
  if (!statusOf(below(folder, kStateFolder)))
    throw RunError(fmt::format("{} is no OUT of `convert --merge`", printable(folder)));
  if (!Ledger::isKeptIn(folder)) {
    printMessage(
        fmt::format("{}: error: it has no open conflict, since it was not made with --merge\n", printable(folder)));
    return kFault;
  }
  Profile profile = loadProfileOfTree(arguments, {folder}, folder);
  Disk disk;
  OutputTree tree(folder, disk, OutputTree::Use::Outputs);
  Ledger ledger(tree);
  if (arguments.has("moved-to"))
    return sayWhereItWent(tree, ledger, arguments.operands[1], arguments.value("moved-to"));
  const Moves moves = followMovedOutputs(tree, ledger, filesOfTree(folder),
                                         [&](std::string_view path) { return ledger.members().contains(path); });
  for (const auto& [path, doubt] : moves.waiting) ledger.setMayHaveMoved(doubt.path, true);
  ExitStatus status = kAllWell;
  for (const std::string& given : std::span(arguments.operands).subspan(1)) {
    const std::string path = memberNamed(tree, ledger, given);
    const std::string output = printable(tree.locate(ledger.entryOf(path).place));
    Resolution resolution;
    try {
      if (!ledger.entryOf(path).mayHaveMoved) {
        resolution = resolveConflict(tree, ledger, path, take, profile.settingsFor(path));
      } else {
        resolution = take == MergeInput::OnConflict::TakeTheirs
                         ? denyMove(tree, ledger, path)
                         : Resolution{"it may have been moved. Say where with --moved-to, or pass --take host"};
      }
    } catch (const std::system_error& error) {
      resolution.fault = fmt::format("cannot write {}: {}", output, error.what());
    }
    if (!resolution.fault.empty()) {
      printMessage(fmt::format("{}: error: {}\n", printable(given), resolution.fault));
      status = kFault;
      continue;
    }
    for (const std::size_t line : resolution.overruled)
      printMessage(
          fmt::format("{}:{}: note: the host had changed this place too, and the settlement stands\n", output, line));
    for (const std::string& file : resolution.putAside)
      printMessage(fmt::format("{}: note: the text from before is kept as {}\n", output, printable(file)));
    printResult(fmt::format("{}: resolved\n", output));
  }
  tree.finish([&] { ledger.save(); });
  return status;
}

}  // namespace cobfree

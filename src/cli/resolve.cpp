#include "base/system/places.h"
#include "base/system/terminal.h"
#include "base/text/characters.h"
#include "base/text/paths.h"
#include "cli/setup.h"
#include "sync/edited_tree.h"
#include "sync/resolution.h"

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
      if (ledger.entryOf(path).conflict) return path;
    }
  }
  return name;
}

}  // namespace

ExitStatus runResolve(const Arguments& arguments) {
  if (arguments.operands.size() < 2)
    throw RunError("resolve needs OUT, and the path of each member whose conflict is settled");
  const std::string& folder = arguments.operands[0];
  const MergeInput::OnConflict take = sideToTake(arguments);
  if (!statusOf(below(folder, kStateFolder)))
    throw RunError(fmt::format("{} is no OUT of `convert --merge`", printable(folder)));
  if (!Ledger::isKeptIn(folder)) {
    printMessage(
        fmt::format("{}: error: it has no open conflict, since it was not made with --merge\n", printable(folder)));
    return kFault;
  }
  Profile profile = loadProfile(arguments, {folder});
  Disk disk;
  OutputTree tree(folder, disk, OutputTree::Use::Outputs);
  Ledger ledger(tree);
  followMovedOutputs(tree, ledger, filesOfTree(folder),
                     [&](std::string_view path) { return ledger.members().contains(path); });
  ExitStatus status = kAllWell;
  for (const std::string& given : std::span(arguments.operands).subspan(1)) {
    const std::string path = memberNamed(tree, ledger, given);
    const std::string output = printable(tree.locate(ledger.entryOf(path).place));
    Resolution resolution;
    try {
      resolution = resolveConflict(tree, ledger, path, take, profile.settingsFor(path));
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

#include "base/system/process.h"
#include "cli/setup.h"
#include "output/backups.h"

namespace cobfree {

ExitStatus runRestore(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw RunError("restore needs the one folder that --in-place was given");
  Profile profile = loadProfile(arguments, arguments.operands);
  Disk disk;
  const Restored result = restoreOriginals(arguments.operands[0], profile, arguments.has("force"), disk);
  for (const auto& [file, fault] : result.faults) printMessage(render(fault, file, messagesHaveColour()));
  if (const std::optional<Diagnostic> complaint = disk.complaint(); complaint && !arguments.has("quiet"))
    printMessage(render(*complaint, printable(arguments.operands[0]), messagesHaveColour()));
  if (!arguments.has("quiet")) {
    printResult(fmt::format("{} restored, {} original already, {} left alone\n", counted(result.restored, "member"),
                            result.alreadyOriginal, result.faults.size()));
    if (result.undone > 0)
      printResult(fmt::format("  what {} held is kept under {}\n", counted(result.undone, "edited member"),
                              printable(below(arguments.operands[0], ".cobfree/undone"))));
  }
  return result.faults.empty() ? kAllWell : kFault;
}

}  // namespace cobfree

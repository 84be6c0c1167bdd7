#include "base/system/process.h"
#include "cli/setup.h"

namespace cobfree {

ExitStatus runLogical(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw RunError("logical needs one file, or - for standard input");
  Profile profile = loadProfile(arguments, arguments.operands);
  const LoneMember lone = readLoneMember(arguments, profile);
  Choice choice = readMember(lone.content.bytes.view(), *lone.member.settings, lone.member.path);
  Diagnostics& diagnostics = choice.diagnostics;
  if (choice.source && !diagnostics.failed()) printResult(logicalConversion(*choice.source));
  diagnostics.sortByPlace();
  printDiagnostics(arguments, lone.member.shownName(), diagnostics);
  return diagnostics.failed() ? kFault : kAllWell;
}

}  // namespace cobfree

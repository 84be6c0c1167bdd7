#include "cli/setup.h"
#include "report/scan_report.h"
#include "system/terminal.h"

namespace cobfree {

ExitStatus runScan(const Arguments& arguments) {
  if (arguments.operands.empty()) throw RunError("scan needs a source folder or file");
  if (std::ranges::count_if(std::array{"json", "dot", "suggest-profile"},
                            [&](const char* form) { return arguments.has(form); }) > 1) {
    throw RunError("choose one of --json, --dot and --suggest-profile");
  }
  Profile profile = loadProfile(arguments, arguments.operands);
  Portfolio portfolio = walk({arguments.operands, arguments.all("exclude")}, profile);
  const auto show = arguments.has("json")              ? scanJson
                    : arguments.has("dot")             ? scanGraph
                    : arguments.has("suggest-profile") ? suggestProfile
                                                       : scanTable;
  printResult(show(portfolio, takeInventory(portfolio)));
  (show == scanTable ? printResult : printMessage)(profileNotice(arguments, profile));
  return kAllWell;
}

}  // namespace cobfree

#include "base/system/process.h"
#include "cli/setup.h"
#include "report/scan/scan_report.h"

namespace cobfree {

ExitStatus runScan(const Arguments& arguments) {
  if (arguments.operands.empty()) throw RunError("scan needs a source folder or file");
  if (std::ranges::count_if(std::array{"json", "dot", "suggest-profile", "missing"},
                            [&](const char* form) { return arguments.has(form); }) > 1) {
    throw RunError("choose one of --json, --dot, --missing and --suggest-profile");
  }
  Profile profile = loadProfile(arguments, arguments.operands);
  Portfolio portfolio = walk({.sources = arguments.operands,
                              .exclude = arguments.all("exclude"),
                              .copyFolders = copyFoldersOf(arguments, profile)},
                             profile);
  printMessage(noticeOfUnmatched(arguments, portfolio, {}));
  const auto show = arguments.has("json")              ? scanJson
                    : arguments.has("missing")         ? scanMissing
                    : arguments.has("dot")             ? scanGraph
                    : arguments.has("suggest-profile") ? suggestProfile
                                                       : scanTable;
  const std::vector<Entry> entries = takeInventory(portfolio);
  printResult(show(portfolio, entries));
  (show == scanTable ? printResult : printMessage)(profileNotice(arguments, profile));
  return kAllWell;
}

}  // namespace cobfree

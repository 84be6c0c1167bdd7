#include <set>

#include "cli/commands.h"
#include "cli/setup.h"
#include "reading/storage.h"
#include "report/changes.h"
#include "report/summary.h"
#include "system/calendar.h"
#include "system/errors.h"
#include "system/terminal.h"
#include "system/whole_files.h"
#include "text/characters.h"
#include "text/glob.h"
#include "text/paths.h"

namespace cobfree {
namespace {

/// The rules and codes that the options name, as `ReviewItem::kind` spells them.
std::set<std::string> namedKinds(const Arguments& arguments) {
  std::set<std::string> kinds;
  for (const bool isRule : {true, false}) {
    const char* option = isRule ? "rule" : "code";
    std::vector<std::string_view> known;
    for (std::size_t at = 0; at < (isRule ? kRuleCount : catalogue().size()); ++at)
      known.push_back(isRule ? nameOf(static_cast<Rule>(at)) : catalogue()[at].name);
    for (const std::string& name : arguments.all(option)) {
      if (std::ranges::count(known, name) == 0)
        throw RunError(
            fmt::format("there is no {} '{}'; did you mean {}?", option, printable(name), nearestName(name, known)));
      kinds.insert(ReviewItem{isRule, name, {}}.kind());
    }
  }
  return kinds;
}

std::string contentOf(const std::string& file, bool mayBeMissing) {
  try {
    return mayBeMissing && !statusOf(file) ? "" : asUtf8(File::open(file).readAll().view());
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot read {}: {}", printable(file), error.code().message()));
  }
}

}  // namespace

ExitStatus runApprove(const Arguments& arguments) {
  if (arguments.operands.size() != 2)
    throw RunError("approve needs the folder of a report, and the file to add to: REPORT FILE");
  const Signature signature{std::string(trim(arguments.value("by"))), today()};
  if (signature.name.empty() || findInvalidUtf8(signature.name) != kNone)
    throw RunError("approve needs --by NAME, in UTF-8");
  const bool standing = arguments.has("standing");
  if (standing && arguments.has("member"))
    throw RunError("a standing approval covers a whole rule, so it takes no --member");
  const std::set<std::string> kinds = namedKinds(arguments);
  const GlobSet members(arguments.all("member"));
  const std::string& report = arguments.operands[0];
  const std::string& file = arguments.operands[1];
  const bool namesPage = statusOf(report, true).value_or(FileStatus()).kind == FileKind::Regular;
  const std::string text = contentOf(file, true);
  Approvals earlier;
  earlier.read(text, file);

  std::set<std::string> lines;
  std::set<std::string> rules = standing ? kinds : std::set<std::string>();
  std::size_t selected = 0;
  readItems(contentOf(below(namesPage ? folderOf(report) : report, "changes.html"), false),
            [&](const std::string& path, const ReviewItem& item) {
              if ((!kinds.empty() && !kinds.contains(item.kind())) || (!members.empty() && !members.matches(path)))
                return;
              ++selected;
              // Nobody can have looked at an error that is still to come, so a code stands only if it is named.
              if (standing && (item.isRule || !kinds.empty())) {
                rules.insert(item.kind());
              } else if (earlier.find(path, item) == nullptr) {
                lines.insert(formatApproval(path, item, signature));
              }
            });
  for (const std::string_view kind : rules) {
    if (!earlier.standing().contains(std::string(kind)))
      lines.insert(formatStandingApproval({kind.starts_with("rule"), from(kind, kind.find(' ') + 1), {}}, signature));
  }
  if (selected == 0 && !standing && (!kinds.empty() || !members.empty()))
    printMessage("cobfree: warning: the report has nothing that these options select\n");
  replaceFile(file, withApprovals(text, {lines.begin(), lines.end()}));
  printResult(fmt::format("{} added to {}\n", counted(lines.size(), "approval"), printable(file)));
  return kAllWell;
}

}  // namespace cobfree

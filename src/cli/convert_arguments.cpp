
#include "cli/setup.h"
#include "sync/ledger.h"

namespace cobfree {
namespace {

bool isInside(const std::string& inner, const std::string& outer) {
  return isFolder(inner) && isFolder(outer) && relativePathUnder(outer, inner);
}

/// The walk passes over a folder that the run writes to, so one inside the source must hold no source.
void checkHidesNothing(const Arguments& arguments, const char* option) {
  const std::string folder = arguments.value(option);
  const bool isReport = std::string_view(option) == "report";
  // People add files to a tree with a ledger.
  if (Ledger::isKeptIn(folder)) return;
  Disk disk;
  const OutputTree tree(folder, disk, OutputTree::Use::Reading, isReport ? "report" : "manifest");
  const std::string other = arguments.value(isReport ? "output" : "report");
  for (const std::string& path : filesBelow(folder)) {
    if (liesWhereNoWalkGoes(folder, path) || tree.entryFor(path) != nullptr || (isReport && isReportFile(folder, path)))
      continue;
    if (isInside(other, folder) && isInside(below(folder, folderOf(path)), other)) continue;
    throw RunError(
        fmt::format("--{} {} lies inside the source and holds {}, which the run would not see. Choose a new folder",
                    option, printable(folder), printable(path)));
  }
}

void checkSparesSource(const Arguments& arguments, const std::string& source) {
  const std::string folder = isFolder(source) ? source : below(folderOf(source), ".");
  const bool intoItself = arguments.operands.size() == 1 || !isFolder(source)
                              ? isSamePlace(folder, arguments.value("output"))
                              : isSamePlace(below(folder, ".."), arguments.value("output"));
  if (arguments.has("output") && source != "-" && (intoItself || isSamePlace(folder, arguments.value("output")))) {
    throw RunError(
        fmt::format("the output would replace the source {}. Use --in-place, which keeps backups", printable(source)));
  }
  if (arguments.has("report") && isFolder(source) && isSamePlace(source, arguments.value("report"))) {
    throw RunError("--report needs a folder of its own, not the source");
  }
  for (const char* option : {"output", "report"}) {
    if (arguments.has(option) && isInside(arguments.value(option), source)) checkHidesNothing(arguments, option);
  }
}

}  // namespace

void checkConvertArguments(const Arguments& arguments) {
  if (arguments.operands.empty()) throw RunError("convert needs a source: a folder, a file, or - for standard input");
  for (const auto& [one, other] : {std::pair("output", "in-place"),
                                   {"diff", "in-place"},
                                   {"diff", "report"},
                                   {"diff", "prune"},
                                   {"check", "in-place"},
                                   {"merge", "force"},
                                   {"merge", "diff"},
                                   {"merge", "like"},
                                   {"quiet", "verbose"}}) {
    if (arguments.has(one) && arguments.has(other))
      throw RunError(fmt::format("--{} and --{} do not go together", one, other));
  }
  for (const auto& [one, needed] : {std::pair("no-backup", "in-place"),
                                    {"prune", "output"},
                                    {"merge", "output"},
                                    {"changed-only", "like"},
                                    {"changed-only", "output"},
                                    {"stamp", "like"},
                                    {"require-approval", "approvals"}}) {
    if (arguments.has(one) && !arguments.has(needed)) throw RunError(fmt::format("--{} needs --{}", one, needed));
  }
  if (arguments.has("force") && !arguments.has("output") && !arguments.has("report"))
    throw RunError("--force needs --output or --report");
  const std::string to = arguments.value("to");
  if (!isOneOf(to, {"", "free", "fixed", "dual"}))
    throw RunError(fmt::format("--to takes free, fixed or dual, not '{}'", printable(to)));
  if (equalsIgnoringCase(to, "fixed") && arguments.has("round-trip"))
    throw RunError("--round-trip starts from fixed form; leave out --to fixed");
  if (arguments.has("like") && !equalsIgnoringCase(to, "fixed"))
    throw RunError("--like writes fixed form; leave out --to");
  if (arguments.has("like") && arguments.has("output") &&
      isSamePlace(arguments.value("like"), arguments.value("output")))
    throw RunError("-o needs a folder of its own, not HOST");
  if (arguments.has("like") && arguments.has("output") && Ledger::isKeptIn(arguments.value("output")))
    throw RunError("-o needs a folder of its own, not a tree that people edit");
  const std::string stamp = arguments.value("stamp");
  if (arguments.has("stamp") && (stamp.empty() || stamp.size() > kIdentificationWidth ||
                                 !std::ranges::all_of(stamp, [](char c) { return c > ' ' && c <= '~' && c != ']'; })))
    throw RunError(
        fmt::format("--stamp takes 1 to 8 characters of ASCII, without a blank or ], not '{}'", printable(stamp)));
  for (const std::string& source : arguments.operands) checkSparesSource(arguments, source);
  if (arguments.has("report") && arguments.has("output") &&
      isSamePlace(arguments.value("output"), arguments.value("report"))) {
    throw RunError("--report needs a folder of its own, not OUT");
  }
}

}  // namespace cobfree

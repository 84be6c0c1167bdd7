#include "cli/commands.h"

#include <charconv>

#include "base/system/disk.h"
#include "base/text/ascii.h"
#include "base/text/characters.h"

namespace cobfree {
namespace {

constexpr Option kProfile{"profile", "NAME|FILE",
                          "The profile. By default a cobfree.yaml in the source folder or above it, else gnucobol."};
constexpr Option kSet{"set", "KEY=VALUE", "Set one key of the profile. It wins over the profile and its overrides.", 0,
                      true};
constexpr Option kExclude{"exclude", "GLOB", "Do not treat these files as COBOL; convert passes them through.", 0,
                          true};
constexpr Option kBooks{"copy-folder", "DIR",
                        "Copybooks that the build finds there: read and given to the compiler, never written.", 'I',
                        true};
constexpr Option kJobs{"jobs", "N", "Members at a time. By default, one for each processor.", 'j'};
constexpr Option kQuiet{"quiet", "", "Print errors only.", 'q'};
constexpr Option kCompiler{"compiler", "PROGRAM", "Also ask GnuCOBOL's cobc whether both texts are the same."};
constexpr Option kTimeout{"compiler-timeout", "SECONDS", "The time for each call of the compiler. By default 60."};
constexpr Option kStdinName{"stdin-filename", "PATH",
                            "Take standard input for this file: for its profile, its overrides and messages."};
constexpr Option kFilesFrom{"files-from", "FILE",
                            "Take only the members that FILE (or - for standard input) lists, by lines or NULs."};

std::vector<Command> makeCommands() {
  return {
      {"convert",
       {"SRC... -o OUT", "SRC... --in-place", "FILE | -"},
       "Convert members and verify each; pass the rest through untouched.",
       {{"output", "DIR", "Mirror one source folder here; several sources go each under its own name.", 'o'},
        {"in-place", "", "Replace the members, after saving the originals under .cobfree/."},
        {"no-backup", "", "With --in-place, do not save the originals."},
        {"to", "free|fixed|dual", "The form of the result: by default free. Dual is one text that is right as both."},
        {"report", "DIR", "Write index.html and the other pages, review.patch, report.json and report.sarif here."},
        {"diff", "", "Print the patch, and write nothing."},
        {"check", "", "Write nothing. Exit with 1 if a member would change or, with -o, if OUT is out of date."},
        {"force", "",
         "Overwrite files in OUT or the report that cobfree did not write, or that were edited since. What they held "
         "is kept under .cobfree/overwritten/."},
        {"prune", "", "Remove cobfree's own unedited outputs whose source is gone."},
        {"merge", "", "Keep outputs that people edited, and merge the host's changes into them."},
        {"like", "HOST",
         "Write fixed form, and store each member as its namesake there is. Unedited cards keep their bytes."},
        {"changed-only", "", "With --like, write only the members whose bytes differ from the host's."},
        {"stamp", "ID", "With --like, give each new or changed card this amendment ID."},
        {"round-trip", "", "Also take each result back to fixed form in memory, and compare again."},
        {"approvals", "FILE|DIR", "What reviewers have approved. The report then opens on the rest."},
        {"require-approval", "", "Exit with 1 while anything is not approved."},
        {"strict", "", "Count warnings as errors: a member with one is refused."},
        {"no-assumptions", "", "Refuse a member whose result would rest on an assumption."},
        {"verbose", "", "Print every error, warning and note in full."}},
       {kProfile, kSet, kExclude, kBooks, kFilesFrom, kStdinName, kCompiler, kTimeout, kJobs, kQuiet},
       {"cobfree convert portfolio -o out --report review", "cobfree convert out -o back --to fixed"},
       runConvert},
      {"verify",
       {"ORIGINAL CONVERTED"},
       "Compare two files or two trees, whoever converted them.",
       {{"accept-lost-comments", "", "Report lost comments and amendment IDs as warnings, and exit with 0 for them."}},
       {kProfile, kSet, kExclude, kBooks, kCompiler, kTimeout, kJobs, kQuiet},
       {"cobfree verify portfolio out --compiler cobc"},
       runVerify},
      {"diff",
       {"OLD NEW", "--textconv FILE"},
       "Show how two files or two trees differ in what they say, whatever their forms.",
       {{"brief", "", "Only name the members that differ."},
        {"textconv", "", "Print the text that is compared, for git. What cannot be read is printed as it is."}},
       {kProfile, kSet, kExclude, kJobs},
       {"cobfree diff portfolio out"},
       runDiff},
      {"merge",
       {"BASE OURS THEIRS"},
       "Merge the edits of THEIRS into OURS, whatever their forms. It serves as git's merge driver.",
       {{"name", "PATH",
         "For git: the member's real path, for its profile and its copybooks. What cannot be read is then merged by "
         "lines."},
        {"marker-size", "N", "The length of conflict markers, as git's %L gives it. By default 7."}},
       {kProfile, kSet, kQuiet},
       {"cobfree merge base.cbl ours.cbl theirs.cbl"},
       runMerge},
      {"status",
       {"HOST TREE"},
       "List the members that are not in step between the host and a tree that was made with --merge. Writes nothing.",
       {{"json", "", "Print the list for a program."}, {"exclude", "GLOB", "Leave these files out.", 0, true}},
       {kProfile, kSet, kJobs},
       {"cobfree status portfolio tree"},
       runStatus},
      {"resolve",
       {"OUT PATH..."},
       "End a conflict of convert --merge, as it was settled in NAME.conflict or in the output, or say where a member "
       "went.",
       {{"take", "host|tree", "Settle every place for this side."},
        {"moved-to", "PATH", "The member, or the folder, has this path in OUT now."}},
       {kProfile, kSet},
       {"cobfree resolve tree programs/BILLING.cbl --take host"},
       runResolve},
      {"check",
       {"PATH...", "-"},
       "Find what would break the build, and indentation that misleads. Writes nothing.",
       {{"strict", "", "Count warnings as errors."},
        {"json", "", "Print the findings for a program."},
        {"sarif", "", "Print the findings as SARIF, for code scanning."},
        {"compiler", "PROGRAM", "Also have GnuCOBOL's cobc compile each program."}},
       {kProfile, kSet, kExclude, kBooks, kFilesFrom, kStdinName, kTimeout, kJobs, kQuiet},
       {"cobfree check out"},
       runCheck},
      {"format",
       {"PATH...", "-"},
       "Indent members in place by their structure, in the form that they have, and verify each.",
       {{"check", "", "Write nothing. Exit with 1 if a member would change."},
        {"diff", "", "Print the patch, and write nothing."}},
       {kProfile, kSet, kExclude, kFilesFrom, kStdinName, kJobs, kQuiet},
       {"cobfree format out --diff"},
       runFormat},
      {"approve",
       {"REPORT FILE --by NAME"},
       "Add to FILE the approvals of what the options select in a report: everything, if there are none.",
       {{"by", "NAME", "The reviewer."},
        {"rule", "RULE", "The changes of this rule.", 0, true},
        {"code", "CODE", "The warnings or errors of this code.", 0, true},
        {"member", "GLOB", "Only in these members.", 0, true},
        {"line", "N", "Only at this line."},
        {"standing", "", "Approve whole rules, now and later; codes only if they are named."},
        {"object", "REASON", "Record an objection instead. It outweighs any approval."},
        {"withdraw", "", "Withdraw this reviewer's objections that FILE has."}},
       {},
       {"cobfree approve review approvals.txt --by \"A Reviewer\" --rule amendment-id --standing"},
       runApprove},
      {"scan",
       {"SRC..."},
       "Describe a portfolio before converting it. Writes nothing.",
       {{"json", "", "Print each member with its units and references."},
        {"dot", "", "Print the references as a graph for Graphviz."},
        {"suggest-profile", "", "Print a commented profile that fits the portfolio."},
        {"missing", "", "List every copybook that was not found, with how many members copy it."}},
       {kBooks, kProfile, kSet, kExclude, kJobs},
       {"cobfree scan portfolio", "cobfree scan portfolio --suggest-profile > cobfree.yaml"},
       runScan},
      {"locate",
       {"FROM TO PLACE...", "FROM TO < MESSAGES"},
       "Find where a line (PATH:LINE, or PATH:#SEQUENCE-NUMBER) of one file or tree is in the other.",
       {{"json", "", "Print the whole map: for each line of each member under FROM, its line under TO."}},
       {kProfile, kSet},
       {"cobfree locate portfolio out portfolio/programs/BILLING.cbl:20"},
       runLocate},
      {"restore",
       {"SRC"},
       "Undo --in-place: give each member the last text that a person supplied.",
       {{"force", "", "Also replace members that were edited since. What they held is kept under .cobfree/undone/."}},
       {kProfile, kSet, kQuiet},
       {"cobfree restore portfolio"},
       runRestore},
      {"logical",
       {"FILE | -"},
       "Print a member as a compiler sees it: without margins and comments, and with continued lines joined.",
       {},
       {kProfile, kSet, kStdinName},
       {"cobfree logical portfolio/programs/BILLING.cbl"},
       runLogical},
      {"profile",
       {"list", "show [NAME|FILE]"},
       "List the built-in profiles, or show the resolved values of one.",
       {},
       {kProfile, kSet},
       {"cobfree profile list", "cobfree profile show iso2023 --set target.indent=4"},
       runProfile},
      {"explain",
       {"[CODE]"},
       "Give the cause, an example and the remedy of a diagnostic, or list the codes.",
       {},
       {},
       {"cobfree explain unclosed-literal"},
       runExplain},
  };
}

}  // namespace

std::span<const Command> commands() {
  static const std::vector<Command> table = makeCommands();
  return table;
}

std::vector<Option> Command::options() const {
  std::vector<Option> all = own;
  all.insert(all.end(), shared.begin(), shared.end());
  return all;
}

bool Option::takesPath() const {
  return isOneOf(value, {"DIR", "FILE", "FILE|DIR", "GLOB", "HOST", "NAME|FILE", "PATH", "PROGRAM"});
}

std::string Option::synopsis() const {
  return fmt::format("{}--{}{}{}", letter != 0 ? fmt::format("-{}, ", letter) : "", name, value.empty() ? "" : " ",
                     value);
}

std::vector<std::string> Arguments::all(std::string_view option) const {
  const auto found = options.find(option);
  return found == options.end() ? std::vector<std::string>() : found->second;
}

std::string Arguments::value(std::string_view option) const {
  const std::vector<std::string> values = all(option);
  return values.empty() ? "" : values.back();
}

unsigned Arguments::number(std::string_view option, unsigned otherwise, unsigned most) const {
  if (!has(option)) return otherwise;
  const std::string text = value(option);
  unsigned result = 0;
  if (allDigits(text)) std::from_chars(text.data(), text.data() + text.size(), result);
  if (result < 1 || result > most)
    throw RunError(fmt::format("--{} takes a number from 1 to {}, not '{}'", option, most, printable(text)));
  return result;
}

}  // namespace cobfree

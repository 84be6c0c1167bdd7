
#include "base/system/process.h"
#include "cli/comparison.h"
#include "cli/setup.h"
#include "report/summary.h"

namespace cobfree {
namespace {

/// The difference at its place in the converted file, followed by its place in the original.
std::string renderDifference(const Comparison& member, const Difference& difference, Severity severity) {
  Diagnostic diagnostic = diagnose(difference.code, difference.converted, difference.detail);
  diagnostic.severity = severity;
  std::string text = render(diagnostic, member.converted, messagesHaveColour());
  if (difference.original.line == 0) return text;
  return text + fmt::format("{}:{}:{}: note: the original has it here\n{}", member.original, difference.original.line,
                            difference.original.column, renderExcerpt(difference.original));
}

}  // namespace

ExitStatus runVerify(const Arguments& arguments) {
  using enum Comparison::Verdict;
  if (arguments.operands.size() != 2) throw RunError("verify needs two files or two folders: ORIGINAL CONVERTED");
  const std::string& original = arguments.operands[0];
  const std::string& converted = arguments.operands[1];
  Profile profile = loadProfile(arguments, {original});
  const Portfolio originals = walk(
      {{original}, arguments.all("exclude"), {converted}, false, false, copyFoldersOf(arguments, profile)}, profile);
  const Portfolio results = walk({{converted}, arguments.all("exclude"), {original}}, profile);
  const bool singlePair = !isFolder(converted);
  if (singlePair == isFolder(original) || (singlePair && originals.ownCount() * results.members.size() != 1)) {
    throw RunError(
        "verify compares a member with a member, or a folder with a folder. For a deck, name the folder that holds it");
  }
  if (originals.ownCount() == 0 && results.members.empty())
    throw RunError("both folders are empty, so there is nothing to verify");
  const TreeComparison tree = compareTrees(originals, results, singlePair, compilerOf(arguments, profile));

  const bool lenient = arguments.has("accept-lost-comments");
  const bool quiet = arguments.has("quiet");
  std::map<Comparison::Verdict, std::size_t> counts;
  for (const Comparison& member : tree.members) {
    ++counts[member.verdict];
    printDiagnostics(arguments, member.original, member.ofOriginal);
    printDiagnostics(arguments, member.converted, member.ofConverted);
    const bool accepted = lenient && member.verdict == LostRemarks;
    for (const Difference& difference : member.differences) {
      if (!accepted || !quiet)
        printMessage(renderDifference(member, difference, accepted ? Severity::Warning : Severity::Error));
    }
  }
  const std::optional<Diagnostic> noOpinion = complainOfNoOpinion(tree.opinions);
  if (noOpinion) printMessage(render(*noOpinion, printable(original), messagesHaveColour()));
  if (!quiet && arguments.has("compiler")) {
    const auto having = [&](auto test) {
      return static_cast<std::size_t>(
          std::ranges::count_if(tree.opinions, [&](const auto& one) { return test(one.second); }));
    };
    printResult(describeCrossCheck(having(std::mem_fn(&Diagnostics::empty)), having(std::mem_fn(&Diagnostics::failed)),
                                   having([](const Diagnostics& one) { return one.has(Code::NotCrossChecked); })) +
                '\n');
  }
  if (!quiet) {
    printResult(profileNotice(arguments, profile));
    printResult(fmt::format(
        "{}: {} the same, {} changed, {} with lost comments or IDs only, {} missing, {} unreadable, {} skipped\n",
        counted(tree.members.size(), "file"), counts[Same], counts[Differs], counts[LostRemarks], counts[Missing],
        counts[Unreadable], counts[Skipped]));
  }
  return noOpinion || counts[Differs] + counts[Missing] + counts[Unreadable] + (lenient ? 0 : counts[LostRemarks]) > 0
             ? kFault
             : kAllWell;
}

}  // namespace cobfree

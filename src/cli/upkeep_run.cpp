#include "cli/upkeep_run.h"

#include "cli/printing.h"
#include "portfolio/selection.h"
#include "portfolio/surroundings.h"
#include "report/sarif.h"
#include "store/ledger.h"
#include "system/terminal.h"
#include "text/paths.h"

namespace cobfree {
namespace {

/// More warnings of one code are only counted.
constexpr std::size_t kMostWarningsShown = Diagnostics::kMostPerCode;

}  // namespace

UpkeepRun::UpkeepRun(const Arguments& arguments, Work& work, bool printsMessages)
    : arguments_(arguments), work_(work), printsMessages_(printsMessages) {
  if (arguments.operands.empty()) throw RunError("name a folder, some files, or - for standard input");
  if (std::ranges::count(arguments.operands, "-") > 0) {
    visitStream();
  } else {
    for (const std::vector<std::string>& sources : operandsByProfile(arguments)) visitFiles(sources);
  }
  for (const auto& [code, count] : warnings_) {
    if (count > kMostWarningsShown)
      printMessage(fmt::format("warning: {} more [{}]; `cobfree check --json` lists them\n", count - kMostWarningsShown,
                               describe(code).name));
  }
}

std::size_t UpkeepRun::count(Severity severity) const {
  std::ptrdiff_t count = 0;
  for (const Visited& member : members_)
    count += std::ranges::count(member.diagnostics, severity, &Diagnostic::severity);
  return static_cast<std::size_t>(count);
}

void UpkeepRun::visitStream() {
  if (arguments_.operands.size() > 1 || arguments_.has("files-from") || arguments_.has("compiler"))
    throw RunError("standard input is read alone, without other sources, --files-from or --compiler");
  Profile profile = loadProfile(arguments_, arguments_.operands);
  LoneMember lone = readLoneMember(arguments_, profile);
  lone.member.keepsBytes = true;
  NoNeighbours neighbours;
  const VersionText text(lone.content.bytes.view(), lone.member, neighbours);
  std::string output;
  Findings findings = work_.visit({text}, output);
  record({lone.member.path, lone.member.shownName(), lone.member.file, {}, text.detected().isCobol},
         std::move(findings), {});
  printResult(output);
}

void UpkeepRun::visitFiles(const std::vector<std::string>& sources) {
  Profile profile = loadProfile(arguments_, sources);
  notices_ += profileNotice(arguments_, profile);
  const std::optional<std::string> top = topOfTree(sources[0], profile);
  const bool onlyFiles = std::ranges::none_of(sources, [](const std::string& source) { return isFolder(source); });
  const WalkOptions options{
      .sources = sources,
      .exclude = arguments_.all("exclude"),
      .copyFolders = work_.needsBooks() ? copyFoldersOf(arguments_, profile) : std::vector<std::string>(),
      .top = top.value_or("."),
      .keepsBytes = true};
  std::unique_ptr<ReadTree> tree;
  if (onlyFiles && work_.needsBooks() && !arguments_.has("files-from")) {
    tree = readWithBooks(options, top.has_value(), profile);
  } else {
    Portfolio portfolio = walk(options, profile);
    std::vector<std::string> absent;
    if (arguments_.has("files-from"))
      absent = selectMembers(portfolio, readStream(arguments_.value("files-from")).view());
    printMessage(noticeOfUnmatched(arguments_, portfolio, absent));
    // The nightly job reports those until they are settled.
    std::erase_if(portfolio.members, [](const Member& member) { return member.path.ends_with(kConflictSuffix); });
    tree = std::make_unique<ReadTree>(std::move(portfolio));
  }
  work_.begin(*tree, profile);
  const std::vector<Member>& members = tree->portfolio().members;
  const RepositoryPaths paths(tree->portfolio());
  if (members.size() > 1) tree->library().index().graph();
  const auto visit = [&](std::size_t index, bool hasMemory) -> InOrder {
    const Member& member = members[index];
    if (!member.selected || member.path.ends_with(kConflictSuffix)) return {};
    const bool isAlone = onlyFiles && arguments_.operands.size() == 1 && !member.deck;
    Visited visited{
        std::string(isAlone ? fileNameOf(member.path) : member.path), member.shownName(), paths.of(member), {}};
    std::string output;
    Findings findings = hasMemory ? visitMember(*tree, member, visited.isCobol, output) : Findings();
    if (!hasMemory)
      findings.diagnostics.add(diagnose(Code::LimitExceeded, {}, "there is not enough memory for this member"));
    return [this, visited = std::move(visited), findings = std::move(findings), output = std::move(output)] {
      record(visited, findings, output);
    };
  };
  forEachMember(
      MemberSizes(members), [&](std::size_t index) { return visit(index, true); }, Order::Members,
      [&](std::size_t index) { return visit(index, false); });
}

Findings UpkeepRun::visitMember(ReadTree& tree, const Member& member, bool& isCobol, std::string& output) {
  Findings findings;
  if (member.excluded) return findings;
  if (!member.hasContent) return {member.found, {}};
  try {
    const ReadTree::Loaded loaded(tree, member);
    isCobol = loaded.text.detected().isCobol;
    if (!loaded.content.tooLarge) return work_.visit({loaded.text, &tree, tree.indexOf(member)}, output);
    if (startsAsCobol(loaded.content.bytes.view(), member))
      findings.diagnostics.add(diagnose(Code::LimitExceeded, {}, "the member is larger than 256 MiB"));
  } catch (const std::system_error& error) {
    findings.diagnostics.add(diagnose(Code::Unreadable, {}, error.code().message()));
  }
  return findings;
}

void UpkeepRun::record(Visited member, Findings findings, std::string_view output) {
  if (arguments_.has("strict")) findings.diagnostics.promoteWarnings();
  findings.diagnostics.sortByPlace();
  if (!output.empty()) printPatch(output);
  for (const Diagnostic& said : findings.diagnostics) {
    const bool isWanted =
        printsMessages_ && (said.severity == Severity::Error ||
                            (!arguments_.has("quiet") && ++warnings_[said.code] <= kMostWarningsShown));
    if (!isWanted) continue;
    const std::string text =
        render(said, member.file, messagesHaveColour(),
               said.code == Code::MisleadingIndentation ? findings.causes[said.location.line] : Location());
    printMessage(said.code == Code::OutOfDate ? text.substr(0, text.find('\n') + 1) : text);
  }
  member.diagnostics = std::move(findings.diagnostics);
  members_.push_back(std::move(member));
}

}  // namespace cobfree

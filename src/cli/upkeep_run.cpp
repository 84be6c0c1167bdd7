#include "cli/upkeep_run.h"

#include "base/system/process.h"
#include "member/verify/verify.h"
#include "report/documents.h"
#include "sync/ledger.h"

namespace cobfree {
namespace {

/// The reader's other remarks are about what a conversion would do.
bool mattersInPlace(Code code) {
  return code == Code::SuspectText || code == Code::MissingPeriod || code == Code::LongFreeLine ||
         code == Code::TextPastMargin || code == Code::LooksLikeCobol;
}

Diagnostics rawCardsIn(const Source& source) {
  Diagnostics errors;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (source.lines[index].inBranch) continue;
    if (std::optional<Diagnostic> error = checkForRawCard(source, index)) errors.add(std::move(*error));
  }
  return errors;
}

/// A copybook is read in the form of its caller, so only a program needs a directive.
void checkDirective(const Source& source, const Settings& settings, Diagnostics& errors) {
  if (source.outline().units.empty() || settings.format.form == Form::Free) return;
  const std::string_view fault = whyUnannounced(source, settings);
  if (fault.empty()) return;
  const auto first = std::ranges::find_if(source.lines, [](const Line& line) {
    return line.kind == LineKind::SourceDirective || line.kind == LineKind::Code;
  });
  errors.add(
      diagnose(Code::DirectiveMissing, source.locate(static_cast<std::size_t>(first - source.lines.begin())), fault));
}

void checkFormChoice(const VersionText& text, const Source& source, Diagnostics& errors) {
  if (!isFreeForm(source)) return;
  const Settings& settings = *text.member().settings;
  const FormReason reason =
      chooseForm(Direction::ToFree, settings, columnUsesOf(text.detected()), text.neighbours()).reason;
  if (reason == FormReason::None || isInDualForm(text.bytes(), source, settings)) return;
  const std::optional<PrecompiledText>& words = source.outline().precompiled;
  errors.add(diagnose(Code::DualFormNeeded, words ? source.locate(words->line) : Location(), explain(reason)));
}

/// More warnings of one code are only counted.
constexpr std::size_t kMostWarningsShown = Diagnostics::kMostPerCode;

}  // namespace

void Findings::addMisleading(const Source& source, std::span<const MisleadingPlace> places) {
  for (const MisleadingPlace& place : places.first(std::min(places.size(), Diagnostics::kMostPerCode))) {
    Diagnostic warning = describeMisleading(source, place);
    warning.severity = Severity::Warning;
    causes[warning.location.line] = source.locate(place.condition);
    diagnostics.add(std::move(warning));
  }
}

Diagnostics errorsOfForm(const VersionText& text) {
  const DetectedMember& detected = text.detected();
  Diagnostics errors;
  if (!detected.isCobol && !detected.diagnostics.has(Code::LooksLikeCobol)) return errors;
  if (const auto line = static_cast<std::uint32_t>(findMarker(text.bytes())); line != 0) {
    errors.add(diagnose(Code::ConflictMarker, {line, 1}));
    return errors;
  }
  // The reader may have stumbled over such a card, and does not know it for one.
  if (detected.source && (text.source() != nullptr || detected.source->declaresFormat()))
    errors = rawCardsIn(*detected.source);
  if (!errors.empty()) return errors;
  for (const Diagnostic& said : detected.diagnostics) {
    if (said.severity == Severity::Error) errors.add(said);
  }
  return errors;
}

Findings checkMember(const VersionText& text) {
  Findings findings{errorsOfForm(text), {}};
  Diagnostics& found = findings.diagnostics;
  if (found.failed()) return findings;
  for (const Diagnostic& said : text.detected().diagnostics) {
    if (mattersInPlace(said.code)) found.add(said);
  }
  const Source* source = text.source();
  if (source == nullptr) return findings;
  const Settings& settings = *text.member().settings;
  found.add(text.detected().dialect);
  checkDirective(*source, settings, found);
  checkFormChoice(text, *source, found);
  if (const std::optional<Difference> trap = findTrap(*source, settings))
    found.add(diagnose(trap->code, trap->converted, trap->detail));
  if (text.detected().diagnostics.has(Code::MisleadingIndentation))
    findings.addMisleading(*source, findMisleading(*source));
  return findings;
}

UpkeepRun::UpkeepRun(const Arguments& arguments, Work& work, bool printsMessages)
    : arguments_(arguments), work_(work), printsMessages_(printsMessages) {
  if (arguments.operands.empty()) throw RunError("name a folder, some files, or - for standard input");
  if (std::ranges::count(arguments.operands, "-") > 0) {
    visitStream();
  } else {
    for (const auto& [profile, sources] : operandsByProfile(arguments)) visitFiles(sources);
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
  const VersionText text(lone.content.bytes.view(), lone.member);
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

#include "base/system/process.h"
#include "cli/upkeep_run.h"
#include "report/documents.h"
#include "sync/night.h"

namespace cobfree {
namespace {

constexpr int kCheckJsonVersion = 1;

class Checking : public UpkeepRun::Work {
 public:
  explicit Checking(const Arguments& arguments) : arguments_(arguments) {}

  [[nodiscard]] bool needsBooks() const override { return true; }

  void begin(ReadTree& tree, Profile& profile) override {
    const std::optional<CompilerOptions> compiler = compilerOf(arguments_, profile);
    if (!compiler) return;
    const auto texts = [&](std::size_t index, const std::function<void(const TextPair&)>& use) {
      const ReadTree::Loaded loaded(tree, tree.portfolio().members[index]);
      const Source* source = loaded.text.source();
      use({.originalBytes = loaded.text.bytes(), .original = source, .converted = source, .pedigree = Pedigree::New});
    };
    Cache none;
    opinions_ = crossCheck(*compiler, tree.portfolio(), tree.library().index(), texts, none);
    if (std::optional<Diagnostic> complaint = complainOfNoOpinion(opinions_)) noOpinion_ = std::move(complaint);
  }

  Findings visit(const UpkeepRun::Visit& visit, std::string& /*output*/) override {
    Findings findings = checkMember(visit.text);
    if (visit.tree != nullptr && visit.text.source() != nullptr)
      findings.diagnostics.add(checkCopies(visit.tree->library().index(), visit.index, *visit.text.source()));
    if (const auto opinion = opinions_.find(visit.text.member().path); opinion != opinions_.end())
      findings.diagnostics.add(opinion->second);
    return findings;
  }

  /// Set if the compiler could read no member.
  [[nodiscard]] const std::optional<Diagnostic>& noOpinion() const { return noOpinion_; }

 private:
  const Arguments& arguments_;
  Opinions opinions_;
  std::optional<Diagnostic> noOpinion_;
};

void printFindingsAsJson(const UpkeepRun& run) {
  Json members = Json::array();
  for (const UpkeepRun::Visited& member : run.members()) {
    Json diagnostics = Json::array();
    for (const Diagnostic& said : member.diagnostics) diagnostics.push_back(toJson(said));
    members.push_back(
        {{"path", jsonName(member.path)}, {"cobol", member.isCobol}, {"diagnostics", std::move(diagnostics)}});
  }
  const Json summary{{"errors", run.count(Severity::Error)}, {"warnings", run.count(Severity::Warning)}};
  printResult(dump({{"version", kCheckJsonVersion}, {"summary", summary}, {"members", std::move(members)}}, 2) + '\n');
}

}  // namespace

ExitStatus runCheck(const Arguments& arguments) {
  if (arguments.has("json") && arguments.has("sarif")) throw RunError("choose one of --json and --sarif");
  Checking checking(arguments);
  const UpkeepRun run(arguments, checking, !arguments.has("json"));
  if (checking.noOpinion()) printMessage(render(*checking.noOpinion(), "cobfree", messagesHaveColour()));
  if (arguments.has("json")) {
    printFindingsAsJson(run);
  } else if (arguments.has("sarif")) {
    std::vector<SarifFile> files;
    for (const UpkeepRun::Visited& member : run.members())
      files.push_back({member.pathInRepository, member.diagnostics});
    writeSarif(files, printResult);
  } else if (!arguments.has("quiet")) {
    const auto members = static_cast<std::size_t>(std::ranges::count_if(run.members(), &UpkeepRun::Visited::isCobol));
    printResult(fmt::format("{}{} checked: {}, {}\n", run.notices(), counted(members, "member"),
                            counted(run.count(Severity::Error), "error"),
                            counted(run.count(Severity::Warning), "warning")));
  }
  return run.count(Severity::Error) > 0 || checking.noOpinion() ? kFault : kAllWell;
}

}  // namespace cobfree

#include "cli/convert_arguments.h"
#include "cli/setup.h"
#include "report/messages.h"
#include "report/patch.h"
#include "report/report_folder.h"
#include "store/destinations.h"
#include "system/terminal.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

void printPatch(std::string_view patch) {
  if (resultsHaveColour()) {
    printResult(colourPatch(patch));
  } else {
    printResult(patch);
  }
}

class PatchPrinter : public Observer {
 public:
  explicit PatchPrinter(const Portfolio& portfolio) : portfolio_(portfolio) {}

  InOrder observe(const Delivery& delivery, const MemberResult& /*result*/) override {
    if (!delivery.conversion.converted()) return {};
    const Member& member = portfolio_.members[delivery.index];
    decoded_ += isPatchable(member, delivery.conversion) ? 0 : 1;
    auto patch = std::make_shared<const Bytes>(patchOf(member, delivery.content.bytes.view(), delivery.conversion));
    return [patch] { printPatch(patch->view()); };
  }

  [[nodiscard]] std::size_t decoded() const { return decoded_; }

 private:
  const Portfolio& portfolio_;
  std::atomic<std::size_t> decoded_ = 0;
};

class StandardOutput : public Destination {
 public:
  void deliver(const Delivery& delivery, MemberResult& /*result*/) override { printResult(delivery.bytes()); }
};

ExitStatus convertStream(const Arguments& arguments, Profile& profile, const ConversionOptions& options) {
  for (const char* option : {"output", "in-place", "report", "compiler", "files-from"}) {
    if (arguments.has(option) || arguments.operands.size() > 1) {
      throw RunError(fmt::format("standard input is converted alone, to standard output{}",
                                 arguments.has(option) ? fmt::format("; --{} needs files", option) : ""));
    }
  }
  const LoneMember lone = readLoneMember(arguments.operands[0], profile);
  NoNeighbours neighbours;
  const Conversion conversion = convert(lone.content, lone.member, neighbours, options);
  const Delivery delivery{0, lone.content, conversion, {}};
  MemberResult result{conversion.outcome};
  if (arguments.has("diff")) printPatch(patchOf(lone.member, lone.content.bytes.view(), conversion).view());
  if (arguments.has("check")) expectingNoChange()->deliver(delivery, result);
  if (!arguments.has("diff") && !arguments.has("check")) printResult(delivery.bytes());
  Messages messages(messagesHaveColour(), arguments.has("quiet"));
  messages.add(lone.member.shownName(), result.outcome.diagnostics);
  printMessage(messages.text());
  return result.outcome.diagnostics.failed() ? kFault : kAllWell;
}

/// One run of `convert` on files.
class ConvertRun {
 public:
  ConvertRun(const Arguments& arguments, Profile& profile, ConversionOptions options)
      : arguments_(arguments),
        profile_(profile),
        options_(std::move(options)),
        portfolio_(walk({arguments.operands,
                         arguments.all("exclude"),
                         {arguments.value("output"), arguments.value("report")},
                         arguments.has("in-place")},
                        profile)) {}

  ExitStatus run() {
    const bool elsewhere = std::ranges::any_of(std::array{"output", "in-place", "check", "diff"},
                                               [&](const char* one) { return arguments_.has(one); });
    const bool oneFile = portfolio_.members.size() == 1 && portfolio_.members[0].named;
    if (!elsewhere && !oneFile && !arguments_.has("report")) {
      throw RunError("a folder, a deck or several files need -o OUT, --in-place, --check, --diff or --report");
    }
    printsMember_ = !elsewhere && oneFile;
    if (arguments_.has("files-from"))
      listedAbsent_ = selectMembers(portfolio_, readStream(arguments_.value("files-from")).view());
    // With -o, a member that is not listed is another run's to convert. In place, it stays as it is.
    for (Member& member : portfolio_.members) member.writable = member.selected || !arguments_.has("in-place");
    const std::optional<CompilerOptions> compiler = compilerOf(arguments_, profile_);
    if (compiler) gatherSecondOpinions(*compiler, portfolio_, options_);

    const std::unique_ptr<Destination> destination = openDestination();
    std::vector<Observer*> observers;
    std::optional<ReportFolder> report;
    PatchPrinter printer(portfolio_);
    if (arguments_.has("report")) observers.push_back(&report.emplace(arguments_.value("report"), portfolio_, disk_));
    if (arguments_.has("diff")) observers.push_back(&printer);
    const BatchResult result = convertAll(*destination, observers);
    const Run run{portfolio_, result, profile_, options_.direction,
                  summarise(portfolio_, result, compiler.has_value())};
    tell(run, printer.decoded());
    if (report) report->finish(run);
    return run.summary.of(Severity::Error) > 0 ? kFault : kAllWell;
  }

 private:
  std::unique_ptr<Destination> openDestination() {
    const bool check = arguments_.has("check");
    if (arguments_.has("output") && (check || !arguments_.has("diff"))) {
      return mirrorIn(
          {arguments_.value("output"), arguments_.has("force"), arguments_.has("prune"), check, listedAbsent_},
          portfolio_, options_, disk_);
    }
    if (arguments_.has("in-place")) return inPlace(portfolio_, !arguments_.has("no-backup"), disk_);
    if (check) return expectingNoChange();
    if (printsMember_) return std::make_unique<StandardOutput>();
    return std::make_unique<Destination>();
  }

  BatchResult convertAll(Destination& destination, const std::vector<Observer*>& observers) {
    Library library(portfolio_, options_);
    Progress progress(static_cast<std::size_t>(std::ranges::count_if(portfolio_.members, &Member::selected)),
                      !arguments_.has("quiet") && !arguments_.has("diff") && !printsMember_);
    return runBatch(portfolio_, options_, library, destination, observers, [&] { progress.step(); });
  }

  void tell(const Run& run, std::size_t decodedDiffs) const {
    Messages messages(messagesHaveColour(), arguments_.has("quiet"));
    run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
      if (!result.outcome.diagnostics.empty()) messages.add(member.shownName(), result.outcome.diagnostics);
    });
    for (const auto& [file, diagnostic] : run.result.closing.diagnostics) messages.add(file, diagnostic);
    printMessage(messages.text());
    if (arguments_.has("quiet")) return;
    if (decodedDiffs > 0)
      printMessage(fmt::format("note: {} shown decoded, and cannot be applied\n",
                               counted(decodedDiffs, "diff is", "diffs are")));
    if (listedAbsent_ && !listedAbsent_->empty()) {
      printMessage(fmt::format("note: {} not in the source, such as {}\n",
                               counted(listedAbsent_->size(), "listed file is", "listed files are"),
                               printable(listedAbsent_->front())));
    }
    if (printsMember_ && run.summary.of(Status::Skipped) == 0) return;
    std::string text = summaryText(run);
    if (arguments_.has("report"))
      text += fmt::format("  report: {}/index.html\n", printable(arguments_.value("report")));
    (printsMember_ || arguments_.has("diff") ? printMessage : printResult)(text);
  }

  const Arguments& arguments_;
  Profile& profile_;
  ConversionOptions options_;
  Portfolio portfolio_;
  Disk disk_;
  std::optional<std::vector<std::string>> listedAbsent_;
  bool printsMember_ = false;
};

}  // namespace

ExitStatus runConvert(const Arguments& arguments) {
  checkConvertArguments(arguments);
  Profile profile = loadProfile(arguments, arguments.operands);
  ConversionOptions options;
  for (const Direction direction : {Direction::ToFixed, Direction::ToDual}) {
    if (equalsIgnoringCase(arguments.value("to"), nameOf(direction))) options.direction = direction;
  }
  options.roundTrip = arguments.has("round-trip");
  options.strict = arguments.has("strict");
  if (std::ranges::count(arguments.operands, "-") > 0) return convertStream(arguments, profile, options);
  return ConvertRun(arguments, profile, std::move(options)).run();
}

}  // namespace cobfree

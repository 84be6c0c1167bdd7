#include "base/system/lifetime.h"
#include "base/system/process.h"
#include "cli/setup.h"
#include "output/backups.h"
#include "report/documents.h"
#include "sync/night.h"
#include "sync/upload.h"

namespace cobfree {
namespace {

/// `--diff`
class PatchPrinter : public Observer {
 public:
  InOrder observe(const Delivery& delivery, const MemberResult& result) override {
    const TextChange change = delivery.change(result);
    decoded += change.sources[1] != nullptr && !change.isPatchable ? 1 : 0;
    return
        [patch = std::make_shared<const Bytes>(patchOf(delivery.member.path, change))] { printPatch(patch->view()); };
  }

  std::atomic<std::size_t> decoded = 0;  ///< The diffs that cannot be applied.
};

/// `--check` without `-o`
class ExpectingNoChange : public FullDestination {
 public:
  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (delivery.conversion.converted())
      result.outcome.diagnostics.add(diagnose(Code::OutOfDate, {}, "this member would be converted"));
  }
};

class StandardOutput : public FullDestination {
 public:
  void deliver(const Delivery& delivery, MemberResult& /*result*/) override {
    if (delivery.content.tooLarge) throw RunError("the file is too large for standard output. Use -o");
    printResult(delivery.bytes());
  }
};

/// A member that is converted alone gets its messages in full, and no summary.
void tellOfMember(const Arguments& arguments, const Profile& profile, const Member& member, const Outcome& outcome) {
  printDiagnostics(arguments, member.shownName(), outcome.diagnostics);
  if (arguments.has("quiet")) return;
  Questions questions;
  questions.add(member.shownName(), outcome);
  printMessage(questions.text() + (messagesGoToTerminal() ? profileNotice(arguments, profile) : ""));
}

ExitStatus convertStream(const Arguments& arguments, Profile& profile, const ConversionOptions& options) {
  for (const char* option : {"output", "in-place", "report", "compiler", "files-from", "like", "approvals"}) {
    if (arguments.has(option) || arguments.operands.size() > 1) {
      throw RunError(fmt::format("standard input is converted alone, to standard output{}",
                                 arguments.has(option) ? fmt::format("; --{} needs files", option) : ""));
    }
  }
  const LoneMember lone = readLoneMember(arguments, profile);
  const Conversion conversion =
      convert(lone.content, lone.member, booksOnDisk(copyFoldersOf(arguments, profile), profile), options);
  const Delivery delivery{0, lone.member, lone.content, conversion, {}};
  MemberResult result{conversion.outcome};
  if (arguments.has("diff")) printPatch(patchOf(lone.member.path, delivery.change(result)).view());
  if (arguments.has("check")) ExpectingNoChange().deliver(delivery, result);
  if (!arguments.has("diff") && !arguments.has("check")) printResult(delivery.bytes());
  tellOfMember(arguments, profile, lone.member, result.outcome);
  return result.outcome.diagnostics.failed() ? kFault : kAllWell;
}

Portfolio findMembers(const Arguments& arguments, Profile& profile) {
  WalkOptions options{arguments.operands,
                      arguments.all("exclude"),
                      {arguments.value("output"), arguments.value("report"), arguments.value("like")},
                      arguments.has("in-place"),
                      arguments.has("output") || arguments.has("report") || arguments.has("like"),
                      copyFoldersOf(arguments, profile)};
  Portfolio portfolio = walk(options, profile);
  // The programs around a copybook go on reading it where it lies.
  if (options.inPlace && std::ranges::any_of(portfolio.members, &Member::named))
    options.bystanders = possibleCallers(portfolio, profile);
  return options.bystanders.empty() ? std::move(portfolio) : walk(options, profile);
}

/// One run of `convert` on files.
class ConvertRun {
 public:
  ConvertRun(const Arguments& arguments, Profile& profile, ConversionOptions options)
      : arguments_(arguments),
        profile_(profile),
        options_(std::move(options)),
        portfolio_(findMembers(arguments, profile)) {}

  ExitStatus run() {
    const bool elsewhere = std::ranges::any_of(std::array{"output", "in-place", "check", "diff"},
                                               [&](const char* one) { return arguments_.has(one); });
    const bool oneFile = portfolio_.ownCount() == 1 && std::ranges::any_of(portfolio_.members, &Member::named);
    if (!elsewhere && !oneFile && !arguments_.has("report")) {
      throw RunError("a folder, a deck or several files need -o OUT, --in-place, --check, --diff or --report");
    }
    printsMember_ = !elsewhere && oneFile;
    if (arguments_.has("files-from"))
      listedAbsent_ = selectMembers(portfolio_, readStream(arguments_.value("files-from")).view());
    compiler_ = compilerOf(arguments_, profile_);
    if (arguments_.has("like")) prepareUpload();
    const std::optional<Approvals> approvals =
        arguments_.has("approvals") ? std::optional(loadApprovals(arguments_.value("approvals"))) : std::nullopt;
    openFolders();
    if (compiler_) askCompiler(*compiler_);

    std::vector<Observer*> observers;
    PatchPrinter printer;
    if (report_) observers.push_back(&report_->begin());
    if (arguments_.has("diff")) observers.push_back(&printer);
    std::optional<ItemGatherer> items;
    if (approvals && !report_) observers.push_back(&items.emplace(portfolio_));
    BatchResult result = convertAll(*openDestination(), observers);
    addRemarksOnTheRun(result.closing);
    Run run{portfolio_, result, profile_, options_.direction, upload_.has_value(), today()};
    run.summary = summarise(run, compiler_.has_value());
    if (report_ || items) {
      run.review = reviewOf(
          portfolio_, [&](std::size_t index) { return report_ ? report_->itemsOf(index) : items->itemsOf(index); },
          result.closing, approvals ? &*approvals : nullptr);
    }
    std::exception_ptr failure;
    try {
      if (report_) std::ranges::move(report_->finish(run), std::back_inserter(result.closing.diagnostics));
    } catch (const RunError&) {
      failure = std::current_exception();
    }
    const bool reported = report_ && !failure;
    report_.reset();
    const bool unapproved = arguments_.has("require-approval") && run.review.unapproved > 0;
    if (printer.decoded > 0 && !arguments_.has("quiet"))
      printMessage(fmt::format("note: {} shown decoded, and cannot be applied\n",
                               counted(printer.decoded, "diff is", "diffs are")));
    tell(run, reported, unapproved);
    if (failure) std::rethrow_exception(failure);
    return unapproved || run.summary.of(Severity::Error) > 0 ? kFault : kAllWell;
  }

 private:
  void prepareUpload() {
    std::string date = today().substr(2);
    std::erase(date, '-');
    const std::string host = arguments_.value("like");
    hostProfile_ = loadProfileBeside(arguments_, host);
    options_.models =
        &upload_.emplace(UploadOptions{host,
                                       {arguments_.value("stamp"), date},
                                       arguments_.has("in-place"),
                                       arguments_.has("output") && !arguments_.has("check") && !arguments_.has("diff")},
                         portfolio_, hostProfile_ ? *hostProfile_ : profile_);
  }

  void openFolders() {
    const bool check = arguments_.has("check");
    const bool force = arguments_.has("force");
    if (arguments_.has("report")) report_.emplace(arguments_.value("report"), force, portfolio_, options_, disk_);
    if (arguments_.has("in-place")) markUnwritable(portfolio_);
    if (!arguments_.has("output") || (!check && arguments_.has("diff"))) return;
    OutputTree& tree =
        output_.emplace(arguments_.value("output"), disk_, check ? OutputTree::Use::Reading : OutputTree::Use::Outputs);
    portfolio_.linkCache = &tree.cache("links");
    guardOutputs(tree, portfolio_);
    if (arguments_.has("merge") || Ledger::isKeptIn(arguments_.value("output"))) {
      const bool named = profile_.isBuiltIn();
      profileHasChanged_ = ledger_.emplace(tree).setProfile(
          {named ? profile_.name() : "", named ? "" : profile_.portableYaml(), profile_.portableSettings()});
    }
    allowForLetterCase(tree, ledger_ ? &*ledger_ : nullptr, portfolio_);
    if (!tree.liesInNewFolder("")) inspectOutputs(tree, force, portfolio_);
  }

  /// What the compiler said is kept beside the outputs, or else beside the report.
  void askCompiler(const CompilerOptions& compiler) {
    OutputTree* keeper = output_ && (output_->writes() || !report_) ? &*output_ : report_ ? &report_->tree() : nullptr;
    if (keeper != nullptr) opinions_ = &keeper->cache("opinions");
    gatherSecondOpinions(compiler, portfolio_, options_, *opinions_);
    if (listedAbsent_) opinions_->keepUnused();
    // The compiler's time is not to be lost with the run. But the check of an edited tree will ask for more.
    if (keeper != nullptr && keeper->writes() && (!arguments_.has("merge") || arguments_.has("check")))
      keeper->saveCaches();
  }

  std::unique_ptr<Destination> openMirror(OutputTree& tree) {
    MirrorOptions options{arguments_.has("force"), arguments_.has("prune"), arguments_.has("check"),
                          listedAbsent_,           arguments_.has("merge"), upload_.has_value()};
    if (!ledger_) return std::make_unique<Mirror>(tree, std::move(options), portfolio_, options_);
    return nightIn(tree, *ledger_, std::move(options), portfolio_, options_,
                   {profile_, copyFoldersOf(arguments_, profile_), compiler_, *opinions_});
  }

  std::unique_ptr<Destination> openPlace() {
    if (output_) return openMirror(*output_);
    if (arguments_.has("in-place")) return inPlace(portfolio_, options_.direction, !arguments_.has("no-backup"), disk_);
    if (arguments_.has("check")) return std::make_unique<ExpectingNoChange>();
    if (printsMember_) return std::make_unique<StandardOutput>();
    return std::make_unique<Destination>();
  }

  std::unique_ptr<Destination> openDestination() {
    return upload_ ? std::make_unique<Sender>(openPlace(), *upload_, arguments_.has("changed-only")) : openPlace();
  }

  BatchResult convertAll(Destination& destination, const std::vector<Observer*>& observers) {
    Progress progress(static_cast<std::size_t>(std::ranges::count_if(portfolio_.members, &Member::selected)),
                      !arguments_.has("quiet") && !arguments_.has("diff") && !printsMember_);
    return runBatch(portfolio_, options_, destination, observers, [&] { progress.step(); });
  }

  void addRemarksOnTheRun(Closing& closing) const {
    const std::string source = printable(arguments_.operands[0]);
    if (std::optional<Diagnostic> complaint = disk_.complaint())
      closing.diagnostics.emplace_back(output_ ? printable(output_->locate({})) : source, std::move(*complaint));
    if (std::optional<Diagnostic> complaint = complainOfNoOpinion(options_.secondOpinions))
      closing.diagnostics.emplace_back(source, std::move(*complaint));
  }

  void tell(const Run& run, bool reported, bool unapproved) const {
    const bool quiet = arguments_.has("quiet");
    const Verbosity verbosity = quiet                       ? Verbosity::Quiet
                                : arguments_.has("verbose") ? Verbosity::Verbose
                                                            : Verbosity::Usual;
    printMessage(noticeOfUnmatched(arguments_, portfolio_, listedAbsent_.value_or(std::vector<std::string>())));
    if (printsMember_ && run.summary.byStatus.at(static_cast<std::size_t>(Status::Skipped)) == 0 &&
        run.result.closing.diagnostics.empty() && !unapproved) {
      return run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
        tellOfMember(arguments_, profile_, member, result.outcome);
      });
    }
    auto [messages, summary] = describeRun(run, verbosity, messagesHaveColour());
    const Review& review = run.review;
    const std::string gate =
        fmt::format("{} of {} not approved{}", review.unapproved, counted(review.approved + review.unapproved, "item"),
                    review.objections.empty() ? "" : ", with " + counted(review.objections.size(), "objection"));
    printMessage(messages + (quiet && unapproved ? "cobfree: error: " + gate + '\n' : ""));
    if (quiet) return;
    summary += profileNotice(arguments_, profile_);
    if (profileHasChanged_) summary += "The profile has changed since the last run.\n";
    if (reported) summary += fmt::format("Report: {}\n", printable(below(arguments_.value("report"), "index.html")));
    summary += wrapped(run.summary.verdict() + (review.approvals != nullptr ? "; " + gate : ""));
    (printsMember_ || arguments_.has("diff") ? printMessage : printResult)(summary);
  }

  const Arguments& arguments_;
  Profile& profile_;
  ConversionOptions options_;
  Portfolio portfolio_;
  std::optional<CompilerOptions> compiler_;
  Cache unstoredOpinions_;
  Cache* opinions_ = &unstoredOpinions_;
  std::optional<Profile> hostProfile_;
  std::optional<Upload> upload_;
  Disk disk_;
  std::optional<OutputTree> output_;
  std::optional<Ledger> ledger_;
  std::optional<ReportFolder> report_;
  std::optional<std::vector<std::string>> listedAbsent_;
  bool printsMember_ = false;
  bool profileHasChanged_ = false;
};

}  // namespace

ExitStatus runConvert(const Arguments& given) {
  Arguments arguments = given;
  if (arguments.has("like")) arguments.options.try_emplace("to", std::vector<std::string>{"fixed"});
  checkConvertArguments(arguments);
  Profile profile = loadProfileOfTree(arguments, arguments.operands, arguments.value("output"));
  ConversionOptions options;
  for (const Direction direction : {Direction::ToFixed, Direction::ToDual}) {
    if (equalsIgnoringCase(arguments.value("to"), nameOf(direction))) options.direction = direction;
  }
  options.roundTrip = arguments.has("round-trip");
  options.noAssumptions = arguments.has("no-assumptions");
  options.strict = arguments.has("strict");
  if (std::ranges::count(arguments.operands, "-") > 0) return convertStream(arguments, profile, options);
  return ConvertRun(arguments, profile, std::move(options)).run();
}

}  // namespace cobfree

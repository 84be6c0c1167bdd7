
#include "base/system/process.h"
#include "cli/upkeep_run.h"
#include "output/output_tree.h"
#include "report/markup.h"

namespace cobfree {
namespace {

class Reformatting : public UpkeepRun::Work {
 public:
  explicit Reformatting(const Arguments& arguments)
      : arguments_(arguments), writes_(!arguments.has("check") && !arguments.has("diff")) {}

  /// Other runs of `format` may work in the same trees, as a hook starts them. A nightly job may not.
  void begin(ReadTree& tree, Profile& /*profile*/) override {
    std::set<std::string> seen;
    for (const Member& member : writes_ ? std::span(tree.portfolio().members) : std::span<const Member>()) {
      if (!member.selected || !seen.emplace(folderOf(member.file)).second) continue;
      const std::optional<std::string> top =
          folderAboveWith(seenFrom(folderOf(member.file), "."), OutputTree::statePath(kLockFile));
      if (top && !locks_.contains(*top)) locks_[*top] = lockTree(disk_, relativePath(*top), Sharing::Shared);
    }
  }

  Findings visit(const UpkeepRun::Visit& visit, std::string& output) override {
    const VersionText& text = visit.text;
    Findings findings{errorsOfForm(text), {}};
    Formatting formatting = findings.diagnostics.failed() ? Formatting() : formatVersion(text);
    if (formatting.result && text.member().deck)
      formatting.error = diagnose(Code::NotFormatted, {}, "it lies in a deck, which only `convert -o` can split");
    if (formatting.error) findings.diagnostics.add(*formatting.error);
    if (text.source() != nullptr) findings.addMisleading(*text.source(), formatting.misleading);
    bool changes = formatting.result && !formatting.error;
    if (changes && arguments_.has("diff"))
      output = patchOf(text.member().path, {{text.bytes(), formatting.bytes.view()},
                                            {text.source(), &*formatting.result},
                                            formatting.edits,
                                            !text.source()->text.transcoded()})
                   .view();
    if (changes && arguments_.has("check"))
      findings.diagnostics.add(diagnose(Code::OutOfDate, {}, "this member would be formatted"));
    // An editor puts whatever comes back in the place of its text.
    if (writes_ && visit.tree == nullptr) output = changes ? formatting.bytes.view() : text.bytes();
    if (writes_ && visit.tree != nullptr && changes)
      changes = store(text, formatting.bytes.view(), findings.diagnostics);
    const bool refused = !changes && findings.diagnostics.failed();
    const std::scoped_lock lock(mutex_);
    sentences_ += formatting.sentences;
    if (text.detected().isCobol) ++(changes ? changed_ : refused ? refused_ : unchanged_);
    return findings;
  }

  [[nodiscard]] std::string summary() const {
    std::string text =
        fmt::format("{}: {} {}, {} unchanged, {} refused\n", counted(changed_ + unchanged_ + refused_, "member"),
                    changed_, writes_ ? "formatted and verified" : "would be formatted", unchanged_, refused_);
    if (sentences_.doubtful + sentences_.tooWide + sentences_.misleading == 0) return text;
    return text + fmt::format(
                      "  of {}, these stay as they are: {} whose structure is not certain, {} that would not fit, "
                      "{} at misleading indentation\n",
                      counted(sentences_.all, "sentence"), sentences_.doubtful, sentences_.tooWide,
                      sentences_.misleading);
  }

 private:
  static bool store(const VersionText& text, std::string_view bytes, Diagnostics& diagnostics) {
    try {
      replaceNamedFile(text.member().file, bytes, digestOf(text.bytes()));
      return true;
    } catch (const RunError& error) {
      diagnostics.add({Code::WriteFailed, Severity::Error, {}, error.what()});
      return false;
    }
  }

  const Arguments& arguments_;
  bool writes_;
  Disk disk_;
  std::map<std::string, File> locks_;
  std::mutex mutex_;
  std::size_t changed_ = 0;
  std::size_t unchanged_ = 0;
  std::size_t refused_ = 0;
  SentenceCounts sentences_;
};

}  // namespace

ExitStatus runFormat(const Arguments& arguments) {
  // Each file is flushed before it replaces the only copy of a member, so most threads wait for the disk.
  constexpr unsigned kThreadsPerProcessor = 8;
  constexpr unsigned kMostThreads = 64;
  if (!arguments.has("jobs") && !arguments.has("check") && !arguments.has("diff"))
    setJobs(std::min(kThreadsPerProcessor * processorCount(), kMostThreads));
  Reformatting reformatting(arguments);
  const UpkeepRun run(arguments, reformatting, true);
  if (!arguments.has("quiet") && !run.readsStream())
    (arguments.has("diff") ? printMessage : printResult)(run.notices() + reformatting.summary());
  return run.count(Severity::Error) > 0 ? kFault : kAllWell;
}

}  // namespace cobfree

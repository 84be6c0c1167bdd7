#include <atomic>

#include "portfolio/recipes.h"
#include "store/destinations.h"
#include "store/pruning.h"
#include "system/parallel.h"
#include "text/paths.h"

namespace cobfree {
namespace {

/// Says for which portfolio all records of the manifest hold together.
constexpr std::string_view kSeal = "seal";

class Mirror : public Destination {
  using Occupant = OutputTree::Occupant;

 public:
  // Stale outputs go first, since a new file may need the name of a folder that is gone.
  Mirror(OutputTree& tree, MirrorOptions options, const Portfolio& portfolio, const ConversionOptions& conversion)
      : tree_(tree),
        options_(std::move(options)),
        portfolio_(portfolio),
        recipes_(portfolio, conversion),
        entriesBefore_(tree.manifest().size()),
        closing_(closeStale(tree, options_, portfolio)),
        entries_(portfolio.members.size()),
        whole_(recipes_.ofWhole(portfolio)),
        clashes_(std::ranges::any_of(portfolio.members,
                                     [](const Member& member) { return member.found.has(Code::CaseClash); })) {
    const ManifestEntry seal = tree.readCache(kSeal)[std::string(kSeal)];
    unchanged_ = whole_ != Digest() && seal.source == whole_ && seal.output == tree.manifestDigest();
  }

  Recall recall(std::size_t index) override {
    const Member& member = portfolio_.members[index];
    const ManifestEntry* entry = tree_.entryFor(member.path);
    if (entry == nullptr || entry->gone || !member.stamp || entry->recipe != recipes_.of(member) ||
        entry->source != member.stamp->digest)
      return {.needsText = true};
    if (member.outputIntact) return {.record = &entry->record, .certain = unchanged_};
    try {
      const Occupant occupant = tree_.inspect(member.path);
      if (occupant.kind != Occupant::Kind::Ours || occupant.digest != entry->output) return {.needsText = true};
      if (keepMode(member, occupant, member.stamp->mode) || entry->changedAt != occupant.status.changedAt)
        record(index, *entry, statusOf(tree_.locate(member.path)).value_or(FileStatus()));
      return {.record = &entry->record, .certain = unchanged_};
    } catch (const std::system_error&) {
      return {.needsText = true};  // Delivering it will say why.
    }
  }

  void deliver(const Delivery& delivery, MemberResult& result) override {
    try {
      deliverOrThrow(delivery, result);
    } catch (const std::system_error& error) {
      result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
    }
    if (!entries_[delivery.index]) incomplete_ = true;
  }

  Closing close() override {
    if (options_.checkOnly) return std::move(closing_);
    Manifest& manifest = tree_.manifest();
    const bool nothingGone = closing_.gone.empty() && entriesBefore_ == manifest.size();
    if (unchanged_ && nothingGone && std::ranges::all_of(entries_, std::logical_not())) tree_.keepManifest();
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (entries_[index])
        manifest.insert_or_assign(manifest.end(), portfolio_.members[index].path, std::move(*entries_[index]));
      entries_[index].reset();
    }
    for (const std::string& folder : portfolio_.emptyFolders) {
      try {
        tree_.makeFolders(folder);
      } catch (const std::system_error& error) {
        closing_.diagnostics.emplace_back(printable(tree_.locate(folder)),
                                          diagnose(Code::WriteFailed, {}, error.what()));
      }
    }
    const bool whole = !incomplete_ && std::ranges::all_of(portfolio_.members, &Member::selected);
    tree_.finish([&] {
      ManifestEntry seal;
      seal.output = tree_.manifestDigest();
      seal.source = whole ? whole_ : Digest();
      tree_.writeCache(kSeal, {{std::string(kSeal), seal}});
    });
    return std::move(closing_);
  }

 private:
  /// True if that changed the file.
  bool keepMode(const Member& member, const Occupant& occupant, unsigned mode) {
    if (options_.checkOnly || (occupant.status.mode & 0777) == (mode & 0777)) return false;
    tree_.setMode(member.path, mode);
    return true;
  }

  void record(std::size_t index, ManifestEntry entry, const FileStatus& status) {
    stampEntry(entry, status);
    entries_[index] = std::make_unique<ManifestEntry>(std::move(entry));
  }

  void deliverOrThrow(const Delivery& delivery, MemberResult& result) {
    const Member& member = portfolio_.members[delivery.index];
    const bool large = delivery.content.tooLarge;
    ManifestEntry entry{.output = {},
                        .source = delivery.sourceDigest(member),
                        .recipe = large ? Digest() : recipes_.of(member),
                        .record = {result.outcome, delivery.answers}};
    entry.output = delivery.conversion.converted() ? digestOf(delivery.bytes()) : entry.source;
    const ManifestEntry* earlier = tree_.entryFor(member.path);
    result.change = earlier == nullptr || earlier->gone ? Change::New
                    : earlier->output != entry.output   ? Change::Changed
                                                        : Change::None;

    Occupant occupant = tree_.liesInNewFolder(member.path) && !clashes_ ? Occupant() : tree_.inspect(member.path);
    const bool isFile = occupant.kind != Occupant::Kind::Nothing && occupant.kind != Occupant::Kind::NotAFile;
    if (isFile && occupant.digest == entry.output) {
      keepMode(member, occupant, delivery.content.mode);
      return record(delivery.index, std::move(entry), occupant.status);
    }
    if (options_.checkOnly) {
      const char* state = occupant.kind == Occupant::Kind::Nothing ? "missing" : "out of date";
      return result.outcome.diagnostics.add(
          diagnose(Code::OutOfDate, {}, fmt::format("{} is {}", printable(tree_.locate(member.path)), state)));
    }
    if (options_.prune && occupant.kind == Occupant::Kind::NotAFile && tree_.removeEmptyFolders(member.path))
      occupant = {};
    if (const std::string conflict = tree_.conflictWith(occupant, member.path, options_.force); !conflict.empty()) {
      return result.outcome.diagnostics.add(diagnose(Code::OutputConflict, {}, conflict));
    }
    const File source = large ? File::open(member.file) : File();
    const FileStatus status =
        tree_.write(member.path, entry.output, delivery.content.mode, delivery.bytes(), large ? &source : nullptr);
    record(delivery.index, std::move(entry), status);
    result.written = true;
  }

  OutputTree& tree_;
  MirrorOptions options_;
  const Portfolio& portfolio_;
  Recipes recipes_;
  std::size_t entriesBefore_;
  Closing closing_;
  std::vector<std::unique_ptr<ManifestEntry>> entries_;  ///< Those that differ from the last run's.
  Digest whole_;
  bool clashes_;  ///< Two outputs may turn out to be one file.
  bool unchanged_ = false;
  std::atomic<bool> incomplete_ = false;
};

}  // namespace

std::unique_ptr<Destination> mirrorIn(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio,
                                      const ConversionOptions& conversion) {
  return std::make_unique<Mirror>(tree, options, portfolio, conversion);
}

void inspectOutputs(OutputTree& tree, bool force, Portfolio& portfolio) {
  forEachInParallel(portfolio.members.size(), [&](std::size_t index) {
    Member& member = portfolio.members[index];
    try {
      const OutputTree::Occupant occupant = tree.inspect(member.path);
      if (!member.stamp) return;
      const ManifestEntry* entry = tree.entryFor(member.path);
      member.outputIntact = entry != nullptr && hasStamp(*entry, occupant.status) && occupant.digest == entry->output &&
                            (occupant.status.mode & 0777) == (member.stamp->mode & 0777);
      if (occupant.digest != member.stamp->digest) return;
      if (!tree.conflictWith(occupant, member.path, force).empty() ||
          !isWritableFolder(tree.locate(folderOf(member.path))))
        member.writable = false;
    } catch (const std::system_error&) {
      return;  // Delivering it will say why.
    }
  });
}

}  // namespace cobfree

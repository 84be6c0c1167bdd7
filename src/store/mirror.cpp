#include <atomic>

#include "portfolio/recipes.h"
#include "store/attic.h"
#include "store/destinations.h"
#include "store/pruning.h"
#include "system/parallel.h"
#include "text/paths.h"

namespace cobfree {
namespace {

class Mirror : public Destination {
  using Occupant = OutputTree::Occupant;

 public:
  // Stale outputs go first, since a new file may need the name of a folder that is gone.
  Mirror(OutputTree& tree, MirrorOptions options, const Portfolio& portfolio, const ConversionOptions& conversion)
      : tree_(tree),
        options_(std::move(options)),
        portfolio_(portfolio),
        recipes_(portfolio, conversion),
        night_(options_.ledger == nullptr ? nullptr : std::make_unique<Night>(tree, *options_.ledger, portfolio)),
        entriesBefore_(tree.manifest().size()),
        closing_(options_.onlyDelivered ? Closing() : closeStale(tree, options_, portfolio)),
        entries_(portfolio.members.size()),
        holdsResult_(portfolio.members.size()),
        whole_(recipes_.ofWhole(portfolio)),
        clashes_(std::ranges::any_of(portfolio.members,
                                     [](const Member& member) { return member.found.has(Code::CaseClash); })) {
    unchanged_ = whole_ != Digest() && tree.cache(kSoundRuns).find(keyOfRun());
  }

  Recall recall(std::size_t index) override {
    const Member& member = portfolio_.members[index];
    const OutputEntry* entry = tree_.entryFor(member.path);
    if (entry == nullptr || entry->gone || !member.stamp || entry->made.recipe != recipes_.of(member) ||
        entry->made.source != member.stamp->digest)
      return {.needsText = true};
    if (night_ && !night_->isInStep(member, *entry)) return {.needsText = true};
    if (member.outputIntact) return {.record = &entry->made.record, .certain = unchanged_};
    try {
      const std::string place = placeOf(member);
      const Occupant occupant = tree_.inspect(member.path, place);
      if (options_.merge && occupant.kind == Occupant::Kind::Edited)
        return {.record = &entry->made.record, .certain = unchanged_, .kept = true};
      if (occupant.kind != Occupant::Kind::Ours || occupant.digest != entry->file.digest) return {.needsText = true};
      if (keepMode(place, occupant, member.stamp->mode) || entry->file.changedAt != occupant.status.changedAt)
        record(index, *entry, statusOf(tree_.locate(place)).value_or(FileStatus()));
      return {.record = &entry->made.record, .certain = unchanged_};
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
    if (options_.onlyDelivered) {
      removeOutputs(tree_, options_.checkOnly, closing_, [&](const std::string& path) {
        const Member* member = portfolio_.find(path);
        return member == nullptr || holdsResult_[portfolio_.indexOf(*member)] == 0;
      });
    }
    if (night_) night_->closeGone(closing_);
    if (options_.checkOnly) return std::move(closing_);
    Manifest& manifest = tree_.manifest();
    const bool nothingGone = closing_.gone.empty() && entriesBefore_ == manifest.size();
    if (unchanged_ && nothingGone && std::ranges::all_of(entries_, std::logical_not())) tree_.keepManifest();
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (entries_[index])
        manifest.insert_or_assign(manifest.end(), portfolio_.members[index].path, std::move(*entries_[index]));
      entries_[index].reset();
    }
    for (const std::string& folder : options_.onlyDelivered ? std::vector<std::string>() : portfolio_.emptyFolders) {
      try {
        tree_.makeFolders(folder);
      } catch (const std::system_error& error) {
        closing_.diagnostics.emplace_back(printable(tree_.locate(folder)),
                                          diagnose(Code::WriteFailed, {}, error.what()));
      }
    }
    const bool whole = !incomplete_ && std::ranges::all_of(portfolio_.members, [](const Member& member) {
      return member.selected || member.outside;
    });
    if (night_) closeNight();
    tree_.finish([&] {
      if (whole && whole_ != Digest()) tree_.cache(kSoundRuns).put(keyOfRun(), {});
    });
    std::ranges::sort(closing_.alarms, {}, [](const auto& alarm) { return alarm.first; });
    return std::move(closing_);
  }

 private:
  /// All the records of this manifest hold together for this portfolio, if the cache has the key.
  [[nodiscard]] Digest keyOfRun() const { return digestOf(tree_.manifestDigest().text() + whole_.text()); }

  [[nodiscard]] std::string placeOf(const Member& member) const {
    return night_ ? night_->placeOf(member.path) : member.path;
  }
  void closeNight() {
    try {
      night_->save();
      if (!options_.merge || !options_.checkTree) return;
      const auto isResult = [&](const Member& member) {
        return member.outputIntact || holdsResult_[portfolio_.indexOf(member)] != 0;
      };
      options_.checkTree(night_->touchedFiles(isResult), whole_, closing_);
    } catch (const std::system_error& error) {
      throw RunError(fmt::format("cannot save the state of {}: {}. The next run takes over what was written",
                                 printable(tree_.locate({})), error.what()));
    }
  }

  /// True if that changed the file.
  bool keepMode(const std::string& place, const Occupant& occupant, unsigned mode) {
    if (options_.checkOnly || (occupant.status.mode & 0777) == (mode & 0777)) return false;
    tree_.setMode(place, mode);
    return true;
  }

  void record(std::size_t index, OutputEntry entry, const FileStatus& status) {
    entry.file = WrittenFile(entry.file.digest, status);
    holdsResult_[index] = static_cast<char>(status.kind == FileKind::Regular);
    entries_[index] = std::make_unique<OutputEntry>(std::move(entry));
  }

  void deliverOrThrow(const Delivery& delivery, MemberResult& result) {
    const Member& member = portfolio_.members[delivery.index];
    const bool large = delivery.content.tooLarge;
    OutputEntry entry{
        {},
        {delivery.sourceDigest(member), large ? Digest() : recipes_.of(member), {result.outcome, delivery.answers}}};
    entry.file.digest = delivery.conversion.converted() ? digestOf(delivery.bytes()) : entry.made.source;
    const OutputEntry* earlier = tree_.entryFor(member.path);
    result.change = earlier == nullptr || earlier->gone         ? Change::New
                    : earlier->file.digest != entry.file.digest ? Change::Changed
                                                                : Change::None;

    const std::string place = placeOf(member);
    const Occupant occupant =
        tree_.liesInNewFolder(place) && !clashes_ ? Occupant() : tree_.inspect(member.path, place);
    const bool isResult = occupant.status.kind == FileKind::Regular && occupant.digest == entry.file.digest;
    if (options_.checkOnly && !isResult) return checkOutput(place, occupant, result);
    if (const std::string fault = night_ ? night_->whyNoPlace(member) : ""; !fault.empty())
      return result.outcome.diagnostics.add(diagnose(Code::OutputConflict, {}, fault));
    const std::optional<Arrival> arrival = night_ && !options_.checkOnly
                                               ? std::optional(night_->receive(member, delivery, entry, occupant))
                                               : std::nullopt;
    const Reception reception =
        arrival && options_.merge && !large ? night_->merge(*arrival, result) : Reception::Plain;
    if (reception == Reception::TakenIn) record(delivery.index, entry, {});
    if (reception != Reception::Plain || (!isResult && !makeRoom(place, occupant, result))) return;
    if (isResult) keepMode(place, occupant, delivery.content.mode);
    const File source = large ? File::open(member.file) : File();
    const NewFile output{large ? "" : delivery.bytes(),
                         delivery.content.mode,
                         occupant.status.kind == FileKind::Regular ? std::optional(occupant.digest) : std::nullopt,
                         {},
                         large ? &source : nullptr};
    if (arrival) {
      night_->takeIn(*arrival, output, result);
    } else if (!isResult) {
      tree_.writeOutput(place, entry.file.digest, output);
    }
    record(delivery.index, std::move(entry), statusOf(tree_.locate(place)).value_or(FileStatus()));
    result.written = !isResult;
  }

  /// For `--check`, where the output is not the result.
  void checkOutput(const std::string& place, const Occupant& occupant, MemberResult& result) const {
    if (options_.merge && occupant.kind == Occupant::Kind::Edited && result.change == Change::None) {
      result.placement = Placement::Kept;
      return;
    }
    const char* state = occupant.kind == Occupant::Kind::Nothing ? "missing" : "out of date";
    result.outcome.diagnostics.add(
        diagnose(Code::OutOfDate, {}, fmt::format("{} is {}", printable(tree_.locate(place)), state)));
  }

  /// False, with an error, if `occupant` must stay.
  bool makeRoom(const std::string& place, const Occupant& occupant, MemberResult& result) {
    if (options_.prune && occupant.kind == Occupant::Kind::NotAFile && tree_.removeEmptyFolders(place)) return true;
    if (const std::string conflict = tree_.conflictWith(occupant, place, options_.force); !conflict.empty()) {
      result.outcome.diagnostics.add(diagnose(Code::OutputConflict, {}, conflict));
      return false;
    }
    if (!tree_.conflictWith(occupant, place, false).empty()) {
      Diagnostic kept = keepOverwritten(tree_, place);
      const std::scoped_lock lock(mutex_);
      closing_.alarms.emplace_back(printable(tree_.locate(place)), std::move(kept));
    }
    return true;
  }

  OutputTree& tree_;
  MirrorOptions options_;
  const Portfolio& portfolio_;
  Recipes recipes_;
  std::unique_ptr<Night> night_;
  std::size_t entriesBefore_;
  std::mutex mutex_;
  Closing closing_;
  std::vector<std::unique_ptr<OutputEntry>> entries_;  ///< Those that differ from the last run's.
  std::vector<char> holdsResult_;                      ///< Of those, the ones whose output is the result.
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
    if (member.outside) return;
    try {
      const OutputTree::Occupant occupant = tree.inspect(member.path);
      if (!member.stamp) return;
      const OutputEntry* entry = tree.entryFor(member.path);
      member.outputIntact = entry != nullptr && entry->file.hasStamp(occupant.status) &&
                            occupant.digest == entry->file.digest &&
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

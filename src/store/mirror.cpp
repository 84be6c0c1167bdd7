#include <system_error>

#include "member/version.h"
#include "store/destinations.h"
#include "store/output_tree.h"

namespace cobfree {
namespace {

class Mirror : public Destination {
  using Occupant = OutputTree::Occupant;

 public:
  Mirror(MirrorOptions options, const Portfolio& portfolio, const ConversionOptions& conversion, Disk& disk)
      : options_(std::move(options)),
        portfolio_(portfolio),
        conversion_(conversion),
        tree_(options_.folder, disk, options_.checkOnly),
        entries_(portfolio.members.size()) {
    for (const Member& member : portfolio.members) {
      if (recipes_.contains(member.settings)) continue;
      recipes_[member.settings] =
          digestOf(fmt::format("{}\n{} {} {}\n{}", buildIdentity(), static_cast<int>(conversion.direction),
                               conversion.roundTrip, conversion.strict, member.settings->canonical));
    }
    // Stale outputs go first, since a new file may need the name of a folder that is gone.
    Manifest& manifest = tree_.manifest();
    closing_.hadEarlierRun = !manifest.empty();
    for (auto entry = manifest.begin(); entry != manifest.end();) {
      const bool kept = portfolio.find(entry->first) != nullptr || keepsStale(entry->first, entry->second);
      entry = kept ? std::next(entry) : manifest.erase(entry);
    }
  }

  const Record* reusable(std::size_t index, const Content& content, const StillHolds& stillHolds) override {
    const Member& member = portfolio_.members[index];
    const ManifestEntry* entry = tree_.entryFor(member.path);
    if (entry == nullptr || entry->gone || content.tooLarge || entry->recipe != recipeOf(member) ||
        entry->source != digestOf(content.bytes.view()) || !stillHolds(entry->record)) {
      return nullptr;
    }
    try {
      const Occupant occupant = tree_.inspect(member.path);
      if (occupant.kind != Occupant::Kind::Ours || occupant.digest != entry->output || hasOtherMode(occupant, content))
        return nullptr;
      if (entry->changedAt != changeTimeOf(occupant.status)) record(index, *entry, occupant.status);
      return &entry->record;
    } catch (const std::system_error&) {
      return nullptr;  // Delivering it will say why.
    }
  }

  void deliver(const Delivery& delivery, MemberResult& result) override {
    try {
      deliverOrThrow(delivery, result);
    } catch (const std::system_error& error) {
      result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
    }
  }

  Closing close() override {
    if (options_.checkOnly) return std::move(closing_);
    Manifest& manifest = tree_.manifest();
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (entries_[index]) manifest.insert_or_assign(portfolio_.members[index].path, std::move(*entries_[index]));
      entries_[index].reset();
    }
    for (const std::string& folder : portfolio_.emptyFolders) {
      try {
        tree_.makeFolders(folder);
      } catch (const std::system_error& error) {
        closing_.diagnostics.emplace_back(outputName(folder), diagnose(Code::WriteFailed, {}, error.what()));
      }
    }
    tree_.finish();
    return std::move(closing_);
  }

 private:
  [[nodiscard]] std::string outputName(const std::string& path) const {
    return printable(options_.folder + '/' + path);
  }

  /// Everything but the source and its neighbours that goes into the member's result.
  [[nodiscard]] Digest recipeOf(const Member& member) const {
    const Digest common = recipes_.at(member.settings);
    const auto opinion = conversion_.secondOpinions.find(member.path);
    if (!member.excluded && !member.named && member.found.empty() && opinion == conversion_.secondOpinions.end())
      return common;
    std::string text = fmt::format("{} {} {} {}", common.high, common.low, member.excluded, member.named);
    for (const Diagnostic& said : member.found) text += said.message;
    if (opinion != conversion_.secondOpinions.end()) {
      for (const Diagnostic& said : opinion->second) text += said.message;
    }
    return digestOf(text);
  }

  static bool hasOtherMode(const Occupant& occupant, const Content& content) {
    return (occupant.status.st_mode & 0777) != (content.mode & 0777);
  }

  void record(std::size_t index, ManifestEntry entry, const struct stat& status) {
    entry.size = static_cast<std::uint64_t>(status.st_size);
    entry.inode = status.st_ino;
    entry.changedAt = changeTimeOf(status);
    entries_[index] = std::make_unique<ManifestEntry>(std::move(entry));
  }

  /// Why what lies at the member's path must not be replaced; empty if it may.
  [[nodiscard]] std::string conflictWith(const Occupant& occupant, const Member& member) const {
    using enum Occupant::Kind;
    if (occupant.kind == Nothing || occupant.kind == Ours) return {};
    if (S_ISDIR(occupant.status.st_mode)) return outputName(member.path) + " is a folder";
    if (options_.force) return {};
    return outputName(member.path) +
           (occupant.kind == Edited ? " was edited after cobfree wrote it" : " was not written by cobfree");
  }

  void deliverOrThrow(const Delivery& delivery, MemberResult& result) {
    const Member& member = portfolio_.members[delivery.index];
    const File large = delivery.content.tooLarge ? File::open(member.file) : File();
    ManifestEntry entry{.output = {},
                        .source = delivery.content.tooLarge ? large.digest() : digestOf(delivery.content.bytes.view()),
                        .recipe = recipeOf(member),
                        .record = {result.outcome, delivery.answers}};
    entry.output = delivery.conversion.converted() ? digestOf(delivery.bytes()) : entry.source;
    const ManifestEntry* earlier = tree_.entryFor(member.path);
    result.change = earlier == nullptr || earlier->gone ? Change::New
                    : earlier->output != entry.output   ? Change::Changed
                                                        : Change::None;

    const Occupant occupant = tree_.inspect(member.path);
    const bool isFile = occupant.kind != Occupant::Kind::Nothing && occupant.kind != Occupant::Kind::NotAFile;
    if (isFile && occupant.digest == entry.output) {
      if (!options_.checkOnly && hasOtherMode(occupant, delivery.content))
        tree_.setMode(member.path, delivery.content.mode);
      return record(delivery.index, std::move(entry), occupant.status);
    }
    if (options_.checkOnly) {
      const char* state = occupant.kind == Occupant::Kind::Nothing ? "missing" : "out of date";
      return result.outcome.diagnostics.add(
          diagnose(Code::OutOfDate, {}, fmt::format("{} is {}", outputName(member.path), state)));
    }
    if (const std::string conflict = conflictWith(occupant, member); !conflict.empty()) {
      return result.outcome.diagnostics.add(diagnose(Code::OutputConflict, {}, conflict));
    }
    const struct stat status = tree_.write(member.path, entry.output, delivery.content.mode, delivery.bytes(),
                                           delivery.content.tooLarge ? &large : nullptr);
    record(delivery.index, std::move(entry), status);
    result.written = true;
  }

  /// Deals with an output whose source was not found. False if the manifest can forget it.
  bool keepsStale(const std::string& path, ManifestEntry& entry) {
    const auto say = [&](Code code, std::string_view detail) {
      closing_.diagnostics.emplace_back(outputName(path), diagnose(code, {}, detail));
    };
    if (options_.listedAbsent && !std::ranges::binary_search(*options_.listedAbsent, path)) return true;
    try {
      const Occupant occupant = tree_.inspect(path);
      if (!portfolio_.doubt.empty()) {
        if (options_.checkOnly && occupant.kind != Occupant::Kind::Nothing)
          say(Code::OutOfDate, "its source was not found");
        if (options_.prune) say(Code::StaleOutput, portfolio_.doubt);
        return true;
      }
      if (!std::exchange(entry.gone, true)) closing_.gone.push_back(path);
      if (occupant.kind == Occupant::Kind::Nothing) return false;
      if (options_.checkOnly) say(Code::OutOfDate, "its source is gone; --prune removes it");
      if (options_.checkOnly || !options_.prune) return true;
      if (occupant.kind != Occupant::Kind::Ours) {
        say(Code::StaleOutput, "it was edited after cobfree wrote it");
        return true;
      }
      tree_.remove(path);
      ++closing_.pruned;
      return false;
    } catch (const std::system_error& error) {
      say(Code::WriteFailed, error.what());
      return true;
    }
  }

  MirrorOptions options_;
  const Portfolio& portfolio_;
  const ConversionOptions& conversion_;
  OutputTree tree_;
  Closing closing_;
  std::map<const Settings*, Digest> recipes_;
  std::vector<std::unique_ptr<ManifestEntry>> entries_;  ///< Those that differ from the last run's.
};

}  // namespace

std::unique_ptr<Destination> mirrorIn(const MirrorOptions& options, const Portfolio& portfolio,
                                      const ConversionOptions& conversion, Disk& disk) {
  return std::make_unique<Mirror>(options, portfolio, conversion, disk);
}

}  // namespace cobfree

#include "output/mirror.h"

#include "base/system/process.h"
#include "output/backups.h"

namespace cobfree {
namespace {

/// Deals with the outputs whose source was not found, and takes those that are gone off the manifest.
class Pruner {
 public:
  Pruner(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio)
      : tree_(tree), options_(options), portfolio_(portfolio) {}

  Closing run() && {
    Manifest& manifest = tree_.manifest();
    const std::size_t before = manifest.size();
    closing_.hadEarlierRun = before > 0;
    for (auto entry = manifest.begin(); entry != manifest.end();) {
      const bool listed = !options_.listedAbsent || std::ranges::binary_search(*options_.listedAbsent, entry->first);
      const bool kept = !listed || portfolio_.find(entry->first) != nullptr || keeps(entry->first, entry->second);
      entry = kept ? std::next(entry) : manifest.erase(entry);
    }
    for (const std::string& folder : thinned_) {
      try {
        tree_.removeEmptyFolders(folder);
      } catch (const std::system_error& error) {
        closing_.diagnostics.emplace_back(printable(tree_.locate(folder)),
                                          diagnose(Code::WriteFailed, {}, error.what()));
      }
    }
    const std::string folder = printable(tree_.locate({}));
    if (spared_ > 0)
      closing_.diagnostics.emplace_back(
          folder, diagnose(Code::StaleOutput, {}, fmt::format("{}, so none of {} is removed", doubt(), spared_)));
    if (2 * closing_.pruned > before)
      closing_.diagnostics.emplace_back(folder, diagnose(Code::MuchPruned, {}, closing_.pruned, before));
    return std::move(closing_);
  }

 private:
  /// Why a source that was not found may not be gone for good; empty if there is no reason.
  const std::string& doubt() {
    if (doubt_) return *doubt_;
    std::string why = portfolio_.doubt;
    BookIndex books(portfolio_);
    std::vector<bool> hasCobol(portfolio_.roots.size());
    for (std::size_t index = 0; why.empty() && index < portfolio_.members.size(); ++index) {
      const Member& member = portfolio_.members[index];
      if (!hasCobol[member.root])
        hasCobol[member.root] =
            member.named || (member.hasContent && books.linksOfMember(index).kind >= Links::Kind::Book);
    }
    for (std::size_t root = 0; why.empty() && root < hasCobol.size(); ++root) {
      // One of several sources may always have held jobs only.
      const std::string& prefix = portfolio_.roots[root].prefix;
      if (portfolio_.roots[root].outside) continue;
      const bool had = std::ranges::any_of(tree_.manifest(), [&](const auto& entry) {
        return entry.first.starts_with(prefix) && entry.second.made.record.outcome.status != Status::Skipped;
      });
      if (!hasCobol[root] && (had || std::ranges::count(portfolio_.roots, false, &Portfolio::Root::outside) == 1))
        why = fmt::format("{} holds no COBOL, as after a failed download", printable(portfolio_.roots[root].folder));
    }
    return doubt_.emplace(std::move(why));
  }

  /// False if the manifest can forget the output.
  bool keeps(const std::string& path, OutputEntry& entry) {
    using enum OutputTree::Occupant::Kind;
    const std::string place = options_.placeOf(path);
    const auto say = [&](Code code, std::string_view detail) {
      closing_.diagnostics.emplace_back(printable(tree_.locate(place)), diagnose(code, {}, detail));
    };
    try {
      const OutputTree::Occupant occupant = tree_.inspect(path, place);
      if (!doubt().empty()) {
        if (options_.checkOnly && occupant.kind != Nothing) say(Code::OutOfDate, "its source was not found");
        spared_ += options_.prune ? 1 : 0;
        return true;
      }
      if (!std::exchange(entry.gone, true)) closing_.gone.push_back(path);
      if (options_.checkOnly && occupant.kind != Nothing)
        say(Code::OutOfDate, "its source is gone; --prune removes it");
      const bool edited = occupant.kind != Ours && occupant.kind != Nothing;
      if (edited && !options_.checkOnly && (options_.prune || options_.keepsEdits))
        say(Code::StaleOutput, "it was edited after cobfree wrote it");
      if (edited || options_.checkOnly || !options_.prune) return occupant.kind != Nothing;
      if (occupant.kind == Ours) tree_.remove(place);
      closing_.pruned += occupant.kind == Ours ? 1 : 0;
      for (std::string_view folder = folderOf(place); !folder.empty(); folder = folderOf(folder))
        thinned_.emplace(folder);
      return false;
    } catch (const std::system_error& error) {
      say(Code::WriteFailed, error.what());
      return true;
    }
  }

  OutputTree& tree_;
  const MirrorOptions& options_;
  const Portfolio& portfolio_;
  Closing closing_;
  std::optional<std::string> doubt_;
  std::set<std::string> thinned_;  ///< The folders that lost an output.
  std::size_t spared_ = 0;
};

/// Removes cobfree's own outputs that `isStale` picks, and reports those that must stay.
void removeOutputs(OutputTree& tree, bool checkOnly, Closing& closing,
                   const std::function<bool(const std::string&)>& isStale) {
  using enum OutputTree::Occupant::Kind;
  std::erase_if(tree.manifest(), [&](const auto& entry) {
    const std::string& path = entry.first;
    if (!isStale(path)) return false;
    const auto keep = [&](Code code, std::string_view detail) {
      closing.diagnostics.emplace_back(printable(tree.locate(path)), diagnose(code, {}, detail));
      return false;
    };
    try {
      const OutputTree::Occupant::Kind kind = tree.inspect(path).kind;
      if (kind == Nothing) return true;
      if (checkOnly) return keep(Code::OutOfDate, "this run would not write it");
      if (kind != Ours) return keep(Code::OutputConflict, "it was edited after cobfree wrote it, and must not be sent");
      tree.remove(path);
      return true;
    } catch (const std::system_error& error) {
      return keep(Code::WriteFailed, error.what());
    }
  });
}

}  // namespace

Mirror::Mirror(OutputTree& tree, MirrorOptions options, const Portfolio& portfolio, const ConversionOptions& conversion)
    : tree_(tree),
      options_(std::move(options)),
      portfolio_(portfolio),
      settingsHash_(portfolio, conversion),
      entriesBefore_(tree.manifest().size()),
      closing_(options_.onlyDelivered ? Closing() : Pruner(tree, options_, portfolio).run()),
      entries_(portfolio.members.size()),
      holdsResult_(portfolio.members.size()),
      waiting_(tree.cache("waiting")),
      whole_(settingsHash_.ofWhole(portfolio)),
      clashes_(std::ranges::any_of(portfolio.members,
                                   [](const Member& member) { return member.found.has(Code::CaseClash); })),
      unchanged_(whole_ != Digest() && tree.cache(kSoundRuns).find(keyOfRun())) {}

Recall Mirror::recall(std::size_t index) {
  const Member& member = portfolio_.members[index];
  const OutputEntry* entry = tree_.entryFor(member.path);
  if (entry == nullptr || entry->gone || !member.fingerprint || entry->made.settingsHash != settingsHash_.of(member) ||
      entry->made.source != member.fingerprint->digest)
    return {.needsText = true};
  if (member.outputIntact) return {.record = &entry->made.record, .certain = unchanged_};
  try {
    const std::string place = options_.placeOf(member.path);
    const Occupant occupant = tree_.inspect(member.path, place);
    if (options_.keepsEdits && occupant.kind == Occupant::Kind::Edited)
      return {.record = &entry->made.record, .certain = unchanged_, .kept = true};
    if (occupant.kind != Occupant::Kind::Ours || occupant.digest != entry->file.digest) return {.needsText = true};
    if (keepMode(place, occupant, member.fingerprint->mode) || entry->file.changedAt != occupant.status.changedAt)
      record(index, *entry, statusAt(tree_.locate(place)));
    return {.record = &entry->made.record, .certain = unchanged_};
  } catch (const std::system_error&) {
    return {.needsText = true};  // Delivering it will say why.
  }
}

void Mirror::deliver(const Delivery& delivery, MemberResult& result) {
  const Member& member = delivery.member;
  try {
    OutputEntry entry{{},
                      {delivery.sourceDigest(),
                       delivery.content.tooLarge ? Digest() : settingsHash_.of(member),
                       {result.outcome, delivery.answers}}};
    entry.file.digest = delivery.conversion.converted() ? digestOf(delivery.bytes()) : entry.made.source;
    const OutputEntry* earlier = tree_.entryFor(member.path);
    result.change = earlier == nullptr || earlier->gone         ? Change::New
                    : earlier->file.digest != entry.file.digest ? Change::Changed
                                                                : Change::None;
    const Digest made = digestOf(member.path + entry.file.digest.text());
    Output output{member, delivery, std::move(entry), options_.placeOf(member.path), {}};
    if (!tree_.liesInNewFolder(output.place) || clashes_) output.occupant = tree_.inspect(member.path, output.place);
    if (options_.checkOnly && !output.isThere()) {
      checkOutput(output, result);
    } else {
      receive(output, result);
    }
    // The manifest does not get a result that waits, which would therefore be news every night.
    if (!entries_[delivery.index] && !options_.checkOnly) {
      if (waiting_.find(made)) result.change = Change::None;
      waiting_.put(made, {});
    }
  } catch (const std::system_error& error) {
    result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
  }
  if (!entries_[delivery.index]) incomplete_ = true;
}

void Mirror::receive(Output& output, MemberResult& result) {
  const Content& content = output.delivery.content;
  const bool wasThere = output.isThere();
  if (!wasThere && !makeRoom(output, result)) return;
  if (wasThere) keepMode(output.place, output.occupant, content.mode);
  const File source = content.tooLarge ? File::open(output.member.file) : File();
  const bool replaces = output.occupant.status.kind == FileKind::Regular;
  put(output,
      {.bytes = content.tooLarge ? "" : output.delivery.bytes(),
       .mode = content.mode,
       .replaces = replaces ? std::optional(output.occupant.digest) : std::nullopt,
       .source = content.tooLarge ? &source : nullptr},
      result);
  record(output.delivery.index, std::move(output.entry), statusAt(tree_.locate(output.place)));
  result.written = !wasThere;
}

void Mirror::put(const Output& output, const NewFile& file, MemberResult& /*result*/) {
  if (!output.isThere()) tree_.writeOutput(output.place, output.entry.file.digest, file);
}

Closing Mirror::close() {
  if (options_.onlyDelivered) {
    removeOutputs(tree_, options_.checkOnly, closing_, [&](const std::string& path) {
      const Member* member = portfolio_.find(path);
      return member == nullptr || !holdsResult(*member);
    });
  }
  if (options_.checkOnly) {
    finishMembers(closing_);
    return std::move(closing_);
  }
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
      closing_.diagnostics.emplace_back(printable(tree_.locate(folder)), diagnose(Code::WriteFailed, {}, error.what()));
    }
  }
  const bool whole = !incomplete_ && std::ranges::all_of(portfolio_.members, [](const Member& member) {
    return member.selected || member.outside;
  });
  finishMembers(closing_);
  tree_.finish([&] {
    if (whole && whole_ != Digest()) tree_.cache(kSoundRuns).put(keyOfRun(), {});
  });
  std::ranges::stable_sort(closing_.diagnostics, {}, [](const auto& said) { return said.first; });
  return std::move(closing_);
}

bool Mirror::keepMode(const std::string& place, const Occupant& occupant, unsigned mode) {
  if (options_.checkOnly || (occupant.status.mode & 0777) == (mode & 0777)) return false;
  tree_.setMode(place, mode);
  return true;
}

void Mirror::record(std::size_t index, OutputEntry entry, const FileStatus& status) {
  entry.file = WrittenFile(entry.file.digest, status);
  holdsResult_[index] = static_cast<char>(status.kind == FileKind::Regular);
  entries_[index] = std::make_unique<OutputEntry>(std::move(entry));
}

void Mirror::checkOutput(const Output& output, MemberResult& result) const {
  if (options_.keepsEdits && output.occupant.kind == Occupant::Kind::Edited && result.change == Change::None) {
    result.placement = Placement::Kept;
    return;
  }
  const char* state = output.occupant.kind == Occupant::Kind::Nothing ? "missing" : "out of date";
  result.outcome.diagnostics.add(
      diagnose(Code::OutOfDate, {}, fmt::format("{} is {}", printable(tree_.locate(output.place)), state)));
}

bool Mirror::makeRoom(const Output& output, MemberResult& result) {
  const std::string& place = output.place;
  if (options_.prune && output.occupant.kind == Occupant::Kind::NotAFile && tree_.removeEmptyFolders(place))
    return true;
  if (const std::string conflict = tree_.conflictWith(output.occupant, place, options_.force); !conflict.empty()) {
    result.outcome.diagnostics.add(diagnose(Code::OutputConflict, {}, conflict));
    return false;
  }
  if (!tree_.conflictWith(output.occupant, place, false).empty()) {
    Diagnostic kept = keepOverwritten(tree_, place);
    const std::scoped_lock lock(mutex_);
    closing_.diagnostics.emplace_back(printable(tree_.locate(place)), std::move(kept));
  }
  return true;
}

void inspectOutputs(OutputTree& tree, bool force, Portfolio& portfolio) {
  forEachInParallel(portfolio.members.size(), [&](std::size_t index) {
    Member& member = portfolio.members[index];
    if (member.outside) return;
    try {
      const OutputTree::Occupant occupant = tree.inspect(member.path);
      if (!member.fingerprint) return;
      const OutputEntry* entry = tree.entryFor(member.path);
      member.outputIntact = entry != nullptr && entry->file.hasStamp(occupant.status) &&
                            occupant.digest == entry->file.digest &&
                            (occupant.status.mode & 0777) == (member.fingerprint->mode & 0777);
      if (occupant.digest != member.fingerprint->digest) return;
      if (!tree.conflictWith(occupant, member.path, force).empty() ||
          !isWritableFolder(tree.locate(folderOf(member.path))))
        member.writable = false;
    } catch (const std::system_error&) {
      return;  // Delivering it will say why.
    }
  });
}

}  // namespace cobfree

#include "output/backups.h"
#include "sync/merging.h"

namespace cobfree {
namespace {

/// There are four texts: the base, the host's, the output as it was when they conflicted, and the output as it is. The
/// file with the markers is the merge of the first three.
class ConflictSettler {
  using OnConflict = MergeInput::OnConflict;

 public:
  ConflictSettler(OutputTree& tree, Ledger& ledger, const std::string& path, const Settings& settings)
      : tree_(tree),
        ledger_(ledger),
        entry_(ledger.entryOf(path)),
        conflict_(entry_.conflict.value()),
        member_{
            .path = path, .file = tree.locate(entry_.place), .settings = ledger.settingsOf(conflict_.waiting, false)},
        base_(ledger.bases().read(path, entry_.base())),
        host_(ledger.bases().read(path, conflict_.waiting.result)),
        then_(ledger.bases().read(path, conflict_.output)),
        output_(read(entry_.place)),
        marked_(read(conflict_.file)) {
    if (member_.settings == nullptr) member_.settings = &settings;
    member_.wasConverted = conflict_.waiting.wasConverted();
    if (tree.inspect(conflict_.file).holds(conflict_.marked)) marked_.reset();
  }

  Resolution run(OnConflict take) && {
    if (!host_) return {"the host's text is missing from .cobfree/bases. Run the nightly job again"};
    const bool inMarked = marked_ && take == OnConflict::Mark;
    const std::optional<Bytes> text =
        inMarked ? settledInMarked(marked_->view(), host_->view())
                 : settledInOutput(take == OnConflict::Mark ? OnConflict::TakeOurs : take, host_->view());
    if (!text || !isReadable(text->view(), host_->view())) return {std::move(resolution_.fault)};
    if (marked_ && !inMarked) putAside(conflict_.file);
    if (output_ && take == OnConflict::TakeTheirs) putAside(entry_.place);
    const unsigned mode =
        statusOf(tree_.locate(output_ ? entry_.place : conflict_.file)).value_or(FileStatus{.mode = 0644}).mode;
    const NewFile file{text->view(), mode, output_ ? std::optional(digestOf(output_->view())) : std::nullopt,
                       output_ ? member_.file : ""};
    ledger_.takeIn(member_.path, conflict_.waiting, &file, marked_ ? digestOf(marked_->view()) : Digest());
    return std::move(resolution_);
  }

 private:
  std::optional<Bytes> read(const std::string& place) {
    const FileStatus status = tree_.inspect(place).status;
    if (status.kind != FileKind::Regular) return std::nullopt;
    if (status.size > kLargestFile) throw std::system_error(std::make_error_code(std::errc::file_too_large));
    return File::open(tree_.locate(place)).readAll();
  }

  void putAside(const std::string& place) {
    resolution_.putAside.push_back(tree_.locate(OutputTree::statePath(BackupStore(tree_, kOverwritten).keep(place))));
  }

  std::nullopt_t refuse(std::string why) {
    resolution_.fault = std::move(why);
    return std::nullopt;
  }

  bool hasMarker(const std::string& place, std::string_view text, std::string_view host) {
    const std::size_t line = findMarker(text, host);
    if (line != 0) refuse(fmt::format("{}:{} still has a conflict marker", printable(tree_.locate(place)), line));
    return line != 0;
  }

  bool isReadable(std::string_view text, std::string_view host) {
    const VersionText settled(text, member_);
    const Diagnostic* error = settled.detected().diagnostics.first(Severity::Error);
    if (error == nullptr || !conflict_.waiting.isCobol || VersionText(host, member_).source() == nullptr) return true;
    refuse(fmt::format("line {} of the settled text cannot be read: {}", error->location.line, error->message));
    return false;
  }

  bool agree(std::string_view one, std::string_view other) {
    return one == other || (conflict_.waiting.isCobol && sayTheSame({one, member_}, {other, member_}));
  }

  enum class Since : std::uint8_t { Base, Conflict };

  /// `settlement` with all that `changed` has done `since` then, but for the places that it has settled itself.
  std::optional<Bytes> bringIn(Since since, std::string_view settlement, std::string_view changed, OnConflict take) {
    const std::optional<Bytes>& from = since == Since::Base ? base_ : then_;
    MergeInput input = mergeOfNight(ledger_, entry_, conflict_.waiting, *member_.settings, from, settlement, changed);
    input.onConflict = take;
    input.touchingConflicts = false;
    Merged merged = merge(input, member_, kNoNeighbours);
    resolution_.overruled =
        take == OnConflict::TakeOurs && since == Since::Conflict ? merged.conflicts : std::vector<std::size_t>();
    if (merged.bytes) return std::move(merged.bytes);
    const Diagnostic& error = *std::ranges::find_if(merged.errors, &Diagnostics::failed)->first(Severity::Error);
    return refuse(fmt::format("{}{}. Correct the output, or settle all in {}",
                              error.location.line == 0 ? "" : fmt::format("line {}: ", error.location.line),
                              error.message, printable(tree_.locate(conflict_.file))));
  }

  std::optional<Bytes> settledInOutput(OnConflict take, std::string_view host) {
    const bool takesHost = take == OnConflict::TakeTheirs;
    if (!output_) return takesHost ? std::optional(Bytes(host)) : refuse("the output is not there");
    const std::string_view output = output_->view();
    if (hasMarker(entry_.place, output, host)) return std::nullopt;
    MergeInput input = mergeOfNight(ledger_, entry_, conflict_.waiting, *member_.settings, base_,
                                    then_ ? then_->view() : output, host);
    const Merged shown =
        base_ ? merge(input, member_, kNoNeighbours) : Merged{.bytes = {}, .conflicts = {}, .readable = false};
    // Without a merge, every change of the host was between markers.
    if (!shown.bytes && !(takesHost && shown.readable && !shown.inDoubt)) return Bytes(takesHost ? host : output);
    input.onConflict = take;
    const Merged merged = merge(input, member_, kNoNeighbours);
    return then_ && merged.bytes ? bringIn(Since::Conflict, output, merged.bytes->view(), take)
                                 : bringIn(Since::Base, output, host, take);
  }

  std::optional<Bytes> settledInMarked(std::string_view marked, std::string_view host) {
    if (hasMarker(conflict_.file, marked, host)) return std::nullopt;
    if (!output_ || tree_.inspect(entry_.place).holds(conflict_.output) || agree(marked, output_->view()))
      return Bytes(marked);
    // Release 1.2.0 did not keep the output, which may have been edited since.
    if (conflict_.output == Digest()) {
      putAside(entry_.place);
      return base_ ? bringIn(Since::Base, marked, output_->view(), OnConflict::TakeOurs) : Bytes(marked);
    }
    if (const std::optional<Bytes> other = settledInOutput(OnConflict::TakeOurs, host);
        other && agree(marked, other->view()))
      return Bytes(marked);
    return refuse(fmt::format("{} and {} were both edited, and disagree. Put all into the first, and delete the second",
                              printable(tree_.locate(entry_.place)), printable(tree_.locate(conflict_.file))));
  }

  OutputTree& tree_;
  Ledger& ledger_;
  LedgerEntry entry_;
  Conflict conflict_;
  Member member_;

  std::optional<Bytes> base_, host_, then_, output_;
  std::optional<Bytes> marked_;  ///< Null unless people have edited it.
  Resolution resolution_;
};

}  // namespace

Resolution resolveConflict(OutputTree& tree, Ledger& ledger, const std::string& path, MergeInput::OnConflict take,
                           const Settings& settings) {
  if (!ledger.entryOf(path).conflict) return {"it has no open conflict"};
  return ConflictSettler(tree, ledger, path, settings).run(take);
}

std::vector<std::string> resolveMove(OutputTree& tree, Ledger& ledger, const std::string& from, const std::string& to) {
  std::vector<std::string> places;
  for (const auto& [path, entry] : ledger.members()) {
    const auto isMeant = [&](const std::string& one) { return one == from || one.starts_with(from + '/'); };
    if (!isMeant(path) && !isMeant(entry.place)) continue;
    const std::string place = to + (isMeant(path) ? path : entry.place).substr(from.size());
    const bool isThere = statusOf(tree.locate(place)).has_value();
    const bool hasLeft = !statusOf(tree.locate(entry.place));
    const std::string owner = ledger.ownerOf(place);
    if (ledger.entryOf(owner).taken || !(isThere ? hasLeft : !hasLeft && entry.mayHaveMoved)) continue;
    const bool markersStay = entry.conflict && statusOf(tree.locate(entry.conflict->file));
    if (!isThere) tree.move(entry.place, place);
    ledger.follow(path, place, !markersStay);
    places.push_back(place);
  }
  return places;
}

Resolution denyMove(OutputTree& tree, Ledger& ledger, const std::string& path) {
  const LedgerEntry entry = ledger.entryOf(path);
  const std::optional<Bytes> base = ledger.bases().read(path, entry.base());
  Resolution resolution;
  if (statusOf(tree.locate(entry.place))) {
    resolution.putAside.push_back(
        tree.locate(OutputTree::statePath(BackupStore(tree, kOverwritten).keep(entry.place))));
    tree.remove(entry.place);
  } else if (base && entry.taken) {
    const NewFile file{base->view(), ledger.bases().modeOf(path, entry.base())};
    ledger.takeIn(path, *entry.taken, &file);
    return resolution;
  }
  ledger.forget(path);
  tree.manifest().erase(path);
  return resolution;
}

}  // namespace cobfree

#include "sync/merging.h"

namespace cobfree {
namespace {

class OutputMerger {
  using Occupant = OutputTree::Occupant;

 public:
  OutputMerger(OutputTree& tree, Ledger& ledger, const Arrival& arrival, MemberResult& result)
      : tree_(tree),
        ledger_(ledger),
        arrival_(arrival),
        path_(arrival.member.path),
        entry_(ledger.entryOf(path_)),
        result_(result) {}

  Reception run() {
    const Occupant& occupant = arrival_.occupant;
    const bool isEdited = (occupant.kind == Occupant::Kind::Edited || occupant.kind == Occupant::Kind::Foreign) &&
                          occupant.digest != arrival_.text.result;
    if (isEdited && occupant.status.size > kLargestFile) {
      result_.outcome.diagnostics.add(
          diagnose(Code::LimitExceeded, {}, printable(tree_.locate(entry_.place)) + " is larger than 256 MiB"));
      return leave();
    }
    if (entry_.conflict) {
      const Occupant marked = tree_.inspect(entry_.conflict->file);
      markersAreThere_ = marked.kind != Occupant::Kind::Nothing;
      if (markersAreThere_ && !marked.holds(entry_.conflict->marked)) return reportOpen();
      if (occupant.kind == Occupant::Kind::Nothing || occupant.digest == arrival_.text.result) return Reception::Plain;
      // People have not begun to settle it, so it may end by a change of the host.
      const bool mayEnd =
          occupant.holds(entry_.conflict->output) && entry_.conflict->waiting.result != arrival_.text.result;
      if (!mayEnd && ledger_.bases().has(path_, entry_.conflict->waiting.result)) return keepOpen(*entry_.conflict);
    }
    if (isEdited) return mergeNow();
    // Cards in the place of a converted member would undo the conversion, and might break its callers.
    const bool wasConverted =
        entry_.taken && entry_.taken->source != entry_.taken->result && occupant.kind == Occupant::Kind::Ours;
    return wasConverted && result_.outcome.status == Status::Refused ? leave() : Reception::Plain;
  }

 private:
  Reception mergeNow() {
    const Delivery& delivery = arrival_.delivery;
    const Status status = result_.outcome.status;
    const std::optional<Bytes> base = ledger_.bases().read(path_, entry_.base());
    const Bytes output = File::open(tree_.locate(entry_.place)).readAll();
    MergeInput input =
        mergeOfNight(ledger_, entry_, arrival_.text, *arrival_.member.settings, base, output.view(), delivery.bytes());
    input.theirLayoutCounts = !arrival_.cameBack;
    const bool sameSource = entry_.taken && entry_.taken->source == arrival_.text.source;
    // Release 1.2.0 did not note its profile, but another result of the same text shows that it was another.
    if (sameSource && !arrival_.cameBack && entry_.taken->profile == Digest() && entry_.base() != arrival_.text.result)
      input.earlier = arrival_.member.settings;
    if (status > Status::Unchanged || !base) input.earlier = nullptr;
    // An OUT from before `--merge` has no bases, but shows whether the host has changed.
    if ((entry_.base() == arrival_.text.result && input.earlier == nullptr) || (!base && sameSource))
      return takeIn(input.ours, input.ours);
    if (status == Status::Refused) return entry_.conflict ? keepOpen(*entry_.conflict) : leave();
    std::string why;
    const Merged merged = mergeOrMark(input, why);
    if (merged.bytes && merged.conflicts.empty()) return takeIn(input.ours, merged.bytes->view());
    if (entry_.conflict && ledger_.bases().has(path_, entry_.conflict->waiting.result))
      return keepOpen(*entry_.conflict);
    if (const Diagnostic* error = merged.errors[1].first(Severity::Error);
        error != nullptr && !merged.readable && !merged.errors[2].failed())
      return reportUnreadable(*error);
    return hold({arrival_.text, digestOf(input.ours), entry_.place + std::string(kConflictSuffix), {}}, input, merged,
                why);
  }

  /// If the merge fails, all changes of the host are marked. `why` is set to the reason for the markers.
  Merged mergeOrMark(MergeInput input, std::string& why) const {
    Merged merged = merge(input, arrival_.member, kNoNeighbours);
    why = input.base ? "the host changed what was edited here too"
                     : "the output was edited, and there is no base to tell the host's changes from those edits";
    if (merged.bytes || (!merged.readable && merged.errors[1].failed())) return merged;
    const auto* const failed = std::ranges::find_if(merged.errors, &Diagnostics::failed);
    why = fmt::format("all changes of the host are marked, since {}", failed->first(Severity::Error)->message);
    if (Merged marked = markChanges(input, arrival_.member, kNoNeighbours); marked.bytes) return marked;
    input.base.reset();
    return merge(input, arrival_.member, kNoNeighbours);
  }

  /// A file without lines cannot have markers, so the host's text is shown whole.
  Reception hold(Conflict conflict, const MergeInput& input, const Merged& merged, std::string_view why) {
    const Occupant occupant = tree_.inspect(conflict.file);
    const std::string_view marked = merged.bytes ? merged.bytes->view() : input.theirs;
    conflict.marked = digestOf(marked);
    conflict.line = static_cast<std::uint32_t>(merged.conflicts.empty() ? 1 : merged.conflicts[0]);
    if (occupant.kind != Occupant::Kind::Nothing && !occupant.holds(conflict.marked) && !markersAreThere_) {
      result_.outcome.diagnostics.add(
          diagnose(Code::OutputConflict, {},
                   printable(tree_.locate(conflict.file)) + " is in the way of a new conflict; move it elsewhere"));
      return leave();
    }
    const unsigned mode = arrival_.occupant.status.mode & 0666;
    ledger_.bases().add(path_, conflict.waiting.result, input.theirs, arrival_.delivery.content.mode);
    if (conflict.output != Digest()) ledger_.bases().add(path_, conflict.output, input.ours, mode);
    ledger_.hold(path_, conflict, {marked, mode});
    entry_.conflict = conflict;
    return report(merged.bytes ? why : "both sides changed it, and it cannot be merged");
  }

  /// The markers stay those of the host's text that first conflicted, since `resolve` means what people have seen.
  Reception keepOpen(Conflict conflict) {
    if (markersAreThere_) return reportOpen();
    const std::optional<Bytes> base = ledger_.bases().read(path_, entry_.base());
    const std::optional<Bytes> waiting = ledger_.bases().read(path_, conflict.waiting.result);
    const std::optional<Bytes> output = conflict.output == Digest() ? File::open(tree_.locate(entry_.place)).readAll()
                                                                    : ledger_.bases().read(path_, conflict.output);
    if (!waiting || !output) return reportOpen();
    std::string why;
    const MergeInput input = mergeOfNight(ledger_, entry_, conflict.waiting, *arrival_.member.settings, base,
                                          output->view(), waiting->view());
    return hold(std::move(conflict), input, mergeOrMark(input, why), "the conflict is still open");
  }

  Reception reportOpen() {
    return report(entry_.conflict.value().waiting.result == arrival_.text.result
                      ? "the conflict is still open"
                      : "the conflict is still open, and a later change of the host waits for it");
  }

  /// The file with the markers may be of an earlier night, and a file that has no lines gets no markers.
  std::vector<ConflictPlace> conflictsOfToday(const std::optional<Bytes>& base) {
    const std::string output = readSmallFile(tree_.locate(entry_.place), kLargestFile).value_or("");
    const std::string_view host = arrival_.delivery.bytes();
    std::string why;
    const Merged merged =
        mergeOrMark(mergeOfNight(ledger_, entry_, arrival_.text, *arrival_.member.settings, base, output, host), why);
    if (merged.bytes && (arrival_.text.isCobol || isAsciiLines(output)))
      return conflictsIn(shownText(merged.bytes->view(), {}));
    const FileDiff diff(output, host, {});
    const auto [ours, theirs] = diff.change().sources;
    std::vector<ConflictPlace> places;
    for (const Edit& edit : diff.change().edits)
      places.push_back({shownLines(*ours, edit.before), shownLines(*theirs, edit.after)});
    return places;
  }

  Reception report(std::string_view what) {
    const Conflict& conflict = entry_.conflict.value();
    const std::optional<Bytes> base = ledger_.bases().read(path_, entry_.base());
    result_.merging = std::make_shared<const Merging>(
        Merging{printable(tree_.locate(conflict.file)),
                base ? FileDiff(base->view(), arrival_.delivery.bytes(), {}).hunks() : "", conflictsOfToday(base),
                conflict.waiting.result});
    result_.placement = Placement::Conflict;
    result_.outcome.diagnostics.add(describeConflict(tree_, path_, entry_, what));
    return Reception::Waits;
  }

  /// The message is shown with the host's member, so it names the place in the output.
  Reception reportUnreadable(const Diagnostic& error) {
    const std::string place =
        error.location.line == 0 ? "" : fmt::format(":{}:{}", error.location.line, error.location.column);
    Diagnostic said = error.code == Code::UnreadableEdit ? error : diagnose(Code::UnreadableEdit, {}, error.message);
    said.location = {};
    said.message = fmt::format("{}{}: {}", printable(tree_.locate(entry_.place)), place, said.message);
    result_.outcome.diagnostics.add(std::move(said));
    return leave();
  }

  Reception leave() {
    result_.placement = Placement::NotWritten;
    return Reception::Waits;
  }

  Reception takeIn(std::string_view output, std::string_view merged) {
    const Delivery& delivery = arrival_.delivery;
    ledger_.bases().add(path_, arrival_.text.result, delivery.bytes(), delivery.content.mode);
    const NewFile file{merged, arrival_.occupant.status.mode, digestOf(output), tree_.locate(entry_.place)};
    ledger_.takeIn(path_, arrival_.text, merged == output ? nullptr : &file);
    result_.written = result_.written || merged != output;
    if (result_.written)
      result_.merging = std::make_shared<const Merging>(
          Merging{printable(tree_.locate(entry_.place)), FileDiff(output, merged, {}).hunks()});
    result_.placement = result_.written ? Placement::Merged : Placement::Kept;
    return Reception::TakenIn;
  }

  OutputTree& tree_;
  Ledger& ledger_;
  const Arrival& arrival_;
  const std::string& path_;
  LedgerEntry entry_;
  MemberResult& result_;
  bool markersAreThere_ = false;
};

}  // namespace

Reception mergeIntoOutput(OutputTree& tree, Ledger& ledger, const Arrival& arrival, MemberResult& result) {
  return OutputMerger(tree, ledger, arrival, result).run();
}

MergeInput mergeOfNight(Ledger& ledger, const LedgerEntry& entry, const HostText& text, const Settings& settings,
                        const std::optional<Bytes>& base, std::string_view output, std::string_view result) {
  const Settings* earlier = entry.taken && base && text.isCobol ? ledger.settingsOf(*entry.taken, false) : nullptr;
  return {.base = base ? std::optional(base->view()) : std::nullopt,
          .ours = output,
          .theirs = result,
          .labels = {"the converted tree", "the host"},
          .byLines = !text.isCobol && !(entry.taken && entry.taken->isCobol),
          .theirsIsResult = true,
          .earlier = earlier != nullptr && earlier->target != settings.target ? earlier : nullptr};
}

std::string shellWord(std::string_view word) {
  if (std::ranges::all_of(word, [](char c) { return isAlphanumeric(c) || contains("_-./+,:@", c); }))
    return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return printable(quoted + '\'');
}

std::string resolveCommand(const OutputTree& tree, const std::string& path, const std::string& option) {
  std::string folder = tree.locate({});
  if (folder.size() > 1) folder.pop_back();
  const std::string operands = shellWord(folder) + ' ' + shellWord(path);
  const std::string blank = option.empty() ? "" : " ";
  return folder.starts_with('-') || path.starts_with('-')
             ? fmt::format("`cobfree resolve {}{}-- {}`", option, blank, operands)
             : fmt::format("`cobfree resolve {}{}{}`", operands, blank, option);
}

Diagnostic describeConflict(const OutputTree& tree, const std::string& path, const LedgerEntry& entry,
                            std::string_view what) {
  const Conflict& conflict = entry.conflict.value();
  return diagnose(Code::MergeConflict, {},
                  fmt::format("{}:{}: {}. Settle it there or in {}, then run {}", printable(tree.locate(entry.place)),
                              std::max(conflict.line, 1U), what, printable(tree.locate(conflict.file)),
                              resolveCommand(tree, path)));
}

}  // namespace cobfree

#include "sync/night.h"

#include "base/system/process.h"
#include "sync/edited_tree.h"
#include "sync/merging.h"

namespace cobfree {
namespace {

class Night : public Mirror {
 public:
  Night(OutputTree& tree, Ledger& ledger, MirrorOptions options, const Portfolio& portfolio,
        const ConversionOptions& conversion, Build build, Moves moves)
      : Mirror(tree, std::move(options), portfolio, conversion),
        ledger_(ledger),
        build_(std::move(build)),
        moves_(std::move(moves)) {}

  Recall recall(std::size_t index) override {
    const Member& member = portfolio().members[index];
    const OutputEntry* entry = tree().entryFor(member.path);
    return entry != nullptr && isInStep(member, *entry) ? Mirror::recall(index) : Recall{.needsText = true};
  }

 private:
  /// Whether the ledger has all that delivering the member again would give it.
  bool isInStep(const Member& member, const OutputEntry& entry) {
    const LedgerEntry own = ledger_.entryOf(member.path);
    return own.taken && !own.conflict && !own.mayHaveMoved && own.taken->source == entry.made.source &&
           own.taken->profile == ledger_.nameOf(*member.settings) &&
           (entry.made.record.outcome.status == Status::Skipped || ledger_.bases().has(member.path, own.base()));
  }

  HostText hostTextOf(const Output& output) {
    const Outcome& outcome = output.entry.made.record.outcome;
    std::string pins;
    for (const Pin& pin : outcome.reading.chosenPins()) pins += fmt::format("{}={}\n", pin.key, pin.value);
    return {output.entry.made.source, output.entry.file.digest, ledger_.nameOf(*output.member.settings),
            std::move(pins), outcome.status != Status::Skipped || outcome.form.has_value()};
  }

  void receive(Output& output, MemberResult& result) override {
    if (const auto doubt = moves_.waiting.find(output.member.path); doubt != moves_.waiting.end()) {
      result.placement = Placement::NotWritten;
      return result.outcome.diagnostics.add(describeDoubt(tree(), doubt->second));
    }
    if (const std::string owner = ledger_.ownerOf(output.place); !owner.empty() && owner != output.member.path) {
      return result.outcome.diagnostics.add(
          diagnose(Code::OutputConflict, {},
                   fmt::format("{} is the host's {}, which was moved there; move it elsewhere",
                               printable(tree().locate(output.place)), printable(owner))));
    }
    const bool isText = !options().checkOnly && !output.delivery.content.tooLarge;
    Arrival arrival{output.member, output.delivery, hostTextOf(output), output.occupant};
    arrival.member.wasConverted = arrival.text.wasConverted();
    arrival.cameBack =
        isText && result.outcome.status != Status::Refused && takeUploadBack(tree(), ledger_, arrival, result);
    if (arrival.cameBack) {
      output.occupant = tree().inspect(output.member.path, output.place);
      output.occupant.kind = Occupant::Kind::Edited;
      arrival.occupant = output.occupant;
    }
    const Reception reception =
        isText && options().keepsEdits ? mergeIntoOutput(tree(), ledger_, arrival, result) : Reception::Plain;
    if (reception == Reception::TakenIn) record(output.delivery.index, std::move(output.entry), {});
    if (reception == Reception::Plain) Mirror::receive(output, result);
  }

  void put(const Output& output, const NewFile& file, MemberResult& result) override {
    constexpr std::size_t kLargestOtherFile = std::size_t{1} << 20;
    if (options().checkOnly) return;
    const std::string& path = output.member.path;
    const HostText text = hostTextOf(output);
    const bool wasTaken = ledger_.entryOf(path).taken.has_value();
    tree().makeFolders(folderOf(output.place));
    // A file that is passed through may be large, and is rarely edited.
    const bool needsBase = text.isCobol || (file.bytes.size() <= kLargestOtherFile && !looksBinary(file.bytes));
    if (needsBase && file.source == nullptr)
      ledger_.bases().add(path, text.result, file.bytes, output.delivery.content.mode);
    ledger_.takeIn(path, text, output.isThere() ? nullptr : &file);
    if (wasTaken && output.occupant.kind == Occupant::Kind::Nothing)
      result.outcome.diagnostics.add(diagnose(Code::OutputRestored, {}, printable(tree().locate(output.place))));
  }

  void finishMembers(Closing& closing) override {
    closeGone(closing);
    if (options().checkOnly) return;
    try {
      ledger_.save();
      if (options().keepsEdits) checkEditedTree(tree(), ledger_, touchedFiles(), sources(), build_, closing);
    } catch (const std::system_error& error) {
      throw RunError(fmt::format("cannot save the state of {}: {}. The next run takes over what was written",
                                 printable(tree().locate({})), error.what()));
    }
  }

  /// Deals with the members that the host no longer has.
  void closeGone(Closing& closing) {
    std::vector<std::string> forgotten;
    for (const auto& [path, entry] : ledger_.members()) {
      if (portfolio().find(path) != nullptr) continue;
      if (entry.mayHaveMoved) {
        const Doubt& doubt = moves_.waiting.at(path);
        if (portfolio().find(doubt.file) == nullptr)
          closing.diagnostics.emplace_back(printable(path), describeDoubt(tree(), doubt));
      } else if (entry.conflict && statusOf(tree().locate(entry.conflict->file))) {
        closing.diagnostics.emplace_back(
            printable(path),
            describeConflict(tree(), path, entry, "the conflict is still open, and the host has removed the member"));
      } else if (tree().entryFor(path) == nullptr && !statusOf(tree().locate(entry.place))) {
        forgotten.push_back(path);
      }
    }
    for (const std::string& path : forgotten) ledger_.forget(path, true);
  }

  TouchedFiles touchedFiles() {
    std::vector<std::pair<std::string, Digest>> files;
    for (const std::string& place : filesOfTree(tree().locate({}))) {
      const Member* member = portfolio().find(ledger_.ownerOf(place));
      const bool isBase = member != nullptr && (member->outputIntact || holdsResult(*member));
      if (!place.ends_with(kConflictSuffix) && !isBase) files.emplace_back(place, Digest());
    }
    forEachInBulk(files.size(), [&](std::size_t at) {
      auto& [place, digest] = files[at];
      try {
        const Occupant occupant = tree().inspect(ledger_.ownerOf(place), place);
        if (occupant.kind != Occupant::Kind::Ours) digest = occupant.digest;
      } catch (const std::system_error&) {
        return;  // No compiler could read it either.
      }
    });
    std::erase_if(files, [](const auto& file) { return file.second == Digest(); });
    return {files.begin(), files.end()};
  }

  Ledger& ledger_;
  Build build_;
  Moves moves_;
};

}  // namespace

std::unique_ptr<Destination> nightIn(OutputTree& tree, Ledger& ledger, MirrorOptions options,
                                     const Portfolio& portfolio, const ConversionOptions& conversion, Build build) {
  Moves moves = followAllMoves(tree, ledger, portfolio);
  options.placeOf = [&ledger](const std::string& path) { return ledger.entryOf(path).place; };
  return std::make_unique<Night>(tree, ledger, std::move(options), portfolio, conversion, std::move(build),
                                 std::move(moves));
}

}  // namespace cobfree

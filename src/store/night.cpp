#include "store/night.h"

#include "reading/encodings.h"
#include "store/moves.h"
#include "system/parallel.h"
#include "text/paths.h"

namespace cobfree {

Night::Night(OutputTree& tree, Ledger& ledger, const Portfolio& portfolio)
    : tree_(tree), ledger_(ledger), portfolio_(portfolio), files_(filesOfTree(tree.locate({}))) {
  followMovedOutputs(tree, ledger, files_, [&](std::string_view path) { return portfolio.find(path) != nullptr; });
}

bool Night::isInStep(const Member& member, const OutputEntry& entry) {
  const LedgerEntry own = ledger_.entryOf(member.path);
  return own.taken && !own.conflict && own.taken->source == entry.made.source &&
         own.taken->profile == ledger_.nameOf(*member.settings) &&
         (entry.made.record.outcome.status == Status::Skipped || ledger_.bases().has(member.path, own.base()));
}

Arrival Night::receive(const Member& member, const Delivery& delivery, const OutputEntry& entry,
                       const OutputTree::Occupant& occupant) {
  std::string pins;
  for (const Pin& pin : entry.made.record.outcome.reading.chosenPins())
    pins += fmt::format("{}={}\n", pin.key, pin.value);
  return {member,
          delivery,
          {entry.made.source, entry.file.digest, ledger_.nameOf(*member.settings), std::move(pins),
           entry.made.record.outcome.status != Status::Skipped || entry.made.record.outcome.form.has_value()},
          occupant};
}

std::string Night::whyNoPlace(const Member& member) const {
  const std::string place = placeOf(member.path);
  const std::string owner = ledger_.ownerOf(place);
  if (owner.empty() || owner == member.path) return {};
  return fmt::format("{} is the host's {}, which was moved there; move it elsewhere", printable(tree_.locate(place)),
                     printable(owner));
}

void Night::takeIn(const Arrival& arrival, const NewFile& output, MemberResult& result) {
  constexpr std::size_t kLargestOtherFile = std::size_t{1} << 20;
  const auto& [member, delivery, text, occupant] = arrival;
  const LedgerEntry before = ledger_.entryOf(member.path);
  tree_.makeFolders(folderOf(before.place));
  // A file that is passed through may be large, and is rarely edited.
  const bool needsBase =
      text.isCobol || (delivery.bytes().size() <= kLargestOtherFile && !looksBinary(delivery.bytes()));
  if (needsBase && !delivery.content.tooLarge)
    ledger_.bases().add(member.path, text.result, delivery.bytes(), delivery.content.mode);
  ledger_.takeIn(member.path, text, output.replaces == text.result ? nullptr : &output);
  if (before.taken && occupant.kind == OutputTree::Occupant::Kind::Nothing)
    result.outcome.diagnostics.add(diagnose(Code::OutputRestored, {}, printable(tree_.locate(before.place))));
}

void Night::closeGone(Closing& closing) {
  std::vector<std::string> forgotten;
  for (const auto& [path, entry] : ledger_.members()) {
    if (portfolio_.find(path) != nullptr) continue;
    if (entry.conflict && statusOf(tree_.locate(entry.conflict->file))) {
      closing.diagnostics.emplace_back(
          printable(path),
          describeConflict(tree_, path, entry, "the conflict is still open, and the host has removed the member"));
    } else if (tree_.entryFor(path) == nullptr && !statusOf(tree_.locate(entry.place))) {
      forgotten.push_back(path);
    }
  }
  for (const std::string& path : forgotten) ledger_.forget(path);
}

TouchedFiles Night::touchedFiles(const std::function<bool(const Member&)>& isResult) {
  std::vector<std::pair<std::string, Digest>> files;
  for (const std::string& place : files_) {
    const Member* member = portfolio_.find(ledger_.ownerOf(place));
    if (!place.ends_with(kConflictSuffix) && (member == nullptr || !isResult(*member)))
      files.emplace_back(place, Digest());
  }
  forEachInBulk(files.size(), [&](std::size_t at) {
    auto& [place, digest] = files[at];
    try {
      const OutputTree::Occupant occupant = tree_.inspect(ledger_.ownerOf(place), place);
      if (occupant.kind != OutputTree::Occupant::Kind::Ours) digest = occupant.digest;
    } catch (const std::system_error&) {
      return;  // No compiler could read it either.
    }
  });
  std::erase_if(files, [](const auto& file) { return file.second == Digest(); });
  return {files.begin(), files.end()};
}

}  // namespace cobfree

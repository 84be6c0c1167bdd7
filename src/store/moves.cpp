#include "store/moves.h"

#include "text/paths.h"
#include "versions/descent.h"

namespace cobfree {
namespace {

struct PossibleMove {
  unsigned resemblance = 0;
  std::string path;
  std::string place;
};

unsigned resemblanceOfOutput(OutputTree& tree, Ledger& ledger, const std::string& path, const std::string& place) {
  constexpr unsigned kTheVerySame = 101;
  const LedgerEntry entry = ledger.entryOf(path);
  const Digest known = entry.conflict && entry.conflict->output != Digest() ? entry.conflict->output : entry.base();
  const std::optional<std::string> text = readSmallFile(tree.locate(place), kLargestFile);
  if (!text || statusOf(tree.locate(place)).value_or(FileStatus()).kind != FileKind::Regular) return 0;
  if (digestOf(*text) == known) return kTheVerySame;
  const std::optional<Bytes> base = ledger.bases().read(path, known);
  return base ? resemblanceTo(base->view(), *text) : 0;
}

}  // namespace

void followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                        const std::function<bool(std::string_view path)>& isOnHost) {
  constexpr unsigned kLeastResemblance = 50;
  const auto isThere = [&](const std::string& place) { return std::ranges::binary_search(files, place); };
  std::multimap<std::string, std::string, std::less<>> missing;
  for (const auto& [path, entry] : ledger.members()) {
    if (!isThere(entry.place)) missing.emplace(fileNameOf(path), path);
  }
  std::vector<PossibleMove> candidates;
  for (const std::string& place : missing.empty() ? std::vector<std::string>() : files) {
    for (auto [one, end] = missing.equal_range(fileNameOf(place)); one != end; ++one) {
      const bool isFree = place == one->second || !isOnHost(place) || !isOnHost(one->second);
      if (isFree && ledger.ownerOf(place).empty())
        candidates.push_back({resemblanceOfOutput(tree, ledger, one->second, place), one->second, place});
    }
  }
  std::ranges::stable_sort(candidates, std::greater(), &PossibleMove::resemblance);
  for (const auto& [resemblance, path, place] : candidates) {
    const LedgerEntry entry = ledger.entryOf(path);
    if (resemblance >= kLeastResemblance && !isThere(entry.place) && ledger.ownerOf(place).empty())
      ledger.follow(path, place, entry.conflict && !isThere(entry.conflict->file));
  }
  std::vector<std::pair<std::string, std::string>> alike;
  for (const auto& [path, entry] : ledger.members()) {
    if (entry.place != path && isOnHost(entry.place) && !isOnHost(path) && !ledger.members().contains(entry.place))
      alike.emplace_back(path, entry.place);
  }
  for (const auto& [path, place] : alike) ledger.rename(path, place);
}

}  // namespace cobfree

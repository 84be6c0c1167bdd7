#include "sync/edited_tree.h"

#include "base/text/paths.h"
#include "compare/descent.h"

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

const Settings& TreeSettings::of(const LedgerEntry& entry, const Settings& own) {
  const bool passedThrough = entry.taken && entry.taken->source == entry.taken->result;
  const Settings* night = entry.taken ? ledger_.settingsOf(*entry.taken, passedThrough) : nullptr;
  const auto [made, added] = made_.try_emplace({&own, night, passedThrough}, own);
  Settings& settings = made->second;
  if (!added || (night == nullptr && passedThrough)) return settings;
  const Settings& written = night != nullptr ? *night : own;
  const Settings reading = passedThrough ? written : withoutSourceKeys(written);
  settings.format = reading.format;
  settings.text.encoding = night != nullptr ? reading.text.encoding : nullptr;
  settings.text.records = reading.text.records;
  settings.text.tabWidth = reading.text.tabWidth;
  if (passedThrough) settings.text = reading.text;
  settings.idStyle = written.idStyle;
  settings.startingColumn = written.startingColumn;
  settings.indent = written.indent;
  settings.tidy = own.tidy || written.tidy;
  settings.maxLine = written.maxLine;
  settings.debugging = written.debugging;
  settings.debuggingName = written.debuggingName;
  settings.canonical += fmt::format("{}{}", passedThrough, written.canonical);
  return settings;
}

bool LedgerView::isAside(std::string_view place) const {
  if (!ledger.ownerOf(place).empty()) return false;
  return place.ends_with(kConflictSuffix) || fileNameOf(place).starts_with(".git");
}

bool hasChanged(Ledger& ledger, const std::string& path, const LedgerEntry& entry, const Member& member, bool isHosts) {
  if (!entry.taken || !member.hasContent) return true;
  try {
    const Digest digest = member.fingerprint ? member.fingerprint->digest : File::open(member.file).digest();
    if (digest == (isHosts ? entry.taken->source : entry.taken->result)) return false;
    const std::optional<Bytes> base =
        member.fingerprint && entry.taken->isCobol ? ledger.bases().read(path, entry.base()) : std::nullopt;
    if (!base) return true;
    const auto readAs = [&](bool hosts) {
      Member one = member;
      if (const Settings* settings =
              ledger.settingsOf(*entry.taken, hosts || entry.taken->source == entry.taken->result))
        one.settings = settings;
      return one;
    };
    const std::array read{readAs(false), readAs(isHosts)};
    NoNeighbours neighbours;
    const Content content = load(member);
    return !sayTheSame(VersionText(base->view(), read[0], neighbours),
                       VersionText(content.bytes.view(), read[1], neighbours));
  } catch (const std::system_error&) {
    return true;
  }
}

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

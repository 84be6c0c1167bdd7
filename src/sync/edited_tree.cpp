#include "sync/edited_tree.h"

#include "text/paths.h"

namespace cobfree {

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

}  // namespace cobfree

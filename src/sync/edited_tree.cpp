#include "sync/edited_tree.h"

namespace cobfree {
namespace {

/// Whether the file of `member` says what the text `known` among the bases of `path` does.
bool says(Ledger& ledger, const std::string& path, const LedgerEntry& entry, const Member& member, bool isHosts,
          Digest known, bool knownIsHosts) try {
  if ((member.fingerprint ? member.fingerprint->digest : File::open(member.file).digest()) == known) return true;
  const Content content = load(member);
  if (content.tooLarge) return false;
  const std::string_view bytes = content.bytes.view();
  const std::optional<Bytes> text = ledger.bases().read(path, known);
  if (!isHosts && (text ? withLineEnds(text->view(), false) == withLineEnds(bytes, false)
                        : digestWithOtherLineEnds(bytes) == known))
    return true;
  if (!text || (entry.taken && !entry.taken->isCobol)) return false;
  const auto readAs = [&](bool hosts) {
    Member one = member;
    one.wasConverted = entry.taken && entry.taken->wasConverted();
    if (const Settings* settings =
            entry.taken ? ledger.settingsOf(*entry.taken, hosts || entry.taken->source == entry.taken->result)
                        : nullptr)
      one.settings = settings;
    return one;
  };
  const std::array read{readAs(knownIsHosts), readAs(isHosts)};
  return sayTheSame(VersionText(text->view(), read[0]), VersionText(bytes, read[1]));
} catch (const std::system_error&) {
  return false;
}

/// Those of the ledger, of the host and of the tree, with their two paths.
std::vector<MemberStatus> allMembers(LedgerView& view, const Portfolio& host, const Portfolio& tree) {
  const Ledger& ledger = view.ledger;
  std::vector<MemberStatus> all;
  for (const auto& [path, entry] : ledger.members()) all.push_back({path, entry.place});
  for (const Member& member : host.members) {
    if (member.hasContent && !ledger.members().contains(member.path)) all.push_back({member.path, member.path});
  }
  // These have no path on the host until they are listed.
  for (const Member& member : tree.members) {
    const bool isHosts = host.find(member.path) != nullptr && !ledger.members().contains(member.path);
    if (member.hasContent && !isHosts && ledger.ownerOf(member.path).empty() && !view.isAside(member.path))
      all.push_back({{}, member.path});
  }
  return all;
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
  if (own.layout.keywords == KeywordCase::Keep) settings.layout.keywords = written.layout.keywords;
  settings.maxLine = written.maxLine;
  settings.debugging = written.debugging;
  settings.debuggingName = written.debuggingName;
  settings.canonical += fmt::format("{}{}", passedThrough, written.canonical);
  return settings;
}

bool LedgerView::isAside(std::string_view place) const {
  return ledger.ownerOf(place).empty() && isNoWorkOfTree(place);
}

bool hasChanged(Ledger& ledger, const std::string& path, const LedgerEntry& entry, const Member& member, bool isHosts) {
  if (!entry.taken || !member.hasContent) return true;
  if (isHosts && member.fingerprint && member.fingerprint->digest == entry.taken->source) return false;
  return !says(ledger, path, entry, member, isHosts, entry.base(), false);
}

std::optional<LedgerEntry> afterReturn(Ledger& ledger, const std::string& path, LedgerEntry entry,
                                       const Member& member) {
  if (!member.fingerprint || entry.conflict) return std::nullopt;
  const auto sent = std::find_if(entry.sent.rbegin(), entry.sent.rend(), [&](const Sent& one) {
    return says(ledger, path, entry, member, true, one.cards, true);
  });
  if (sent == entry.sent.rend()) return std::nullopt;
  HostText text = entry.taken.value_or(HostText());
  text.source = member.fingerprint->digest;
  text.result = sent->output;
  entry.taken = text;
  return entry;
}

std::vector<MemberStatus> statusOfTrees(LedgerView& view, const Portfolio& host, const Portfolio& tree) {
  Ledger& ledger = view.ledger;
  std::vector<std::string> files;
  for (const Member& member : tree.members) files.push_back(member.path);
  const Moves moves =
      followMovedOutputs(view.tree, ledger, files, [&](std::string_view path) { return host.find(path) != nullptr; });
  std::vector<MemberStatus> all = allMembers(view, host, tree);
  const auto sizeOf = [&](std::size_t at) {
    return MemberPair{host.find(all[at].path), tree.find(all[at].place)}.size();
  };
  forEachMember({all.size(), sizeOf}, [&](std::size_t at) -> InOrder {
    MemberStatus& status = all[at];
    LedgerEntry entry = ledger.entryOf(status.path);
    if (const Member* hosts = host.find(status.path))
      entry = afterReturn(ledger, status.path, entry, *hosts).value_or(entry);
    const bool waits = moves.waiting.contains(status.path.empty() ? status.place : status.path) ||
                       (entry.mayHaveMoved && host.find(status.path) == nullptr);
    const auto stateOf = [&](const Member* member, bool isHosts) {
      if (!entry.taken) return member != nullptr ? SideState::New : SideState::Same;
      if (member == nullptr) return SideState::Gone;
      return hasChanged(ledger, status.path, entry, *member, isHosts) ? SideState::Changed : SideState::Same;
    };
    const std::array members{host.find(status.path), tree.find(status.place)};
    if (std::ranges::any_of(members, [](const Member* member) {
          return member != nullptr && member->excluded && !member->settings->exclude.matches(member->path);
        }))
      return {};
    status = {status.path.empty() ? status.place : status.path, status.place, stateOf(members[0], true),
              stateOf(members[1], false), entry.conflict || waits};
    return {};
  });
  std::erase_if(all, [](const MemberStatus& one) {
    return !one.conflict && one.host == one.tree && (one.host == SideState::Same || one.host == SideState::Gone);
  });
  std::ranges::stable_sort(all, {}, &MemberStatus::path);
  return all;
}

}  // namespace cobfree

#include "compare/alignment.h"
#include "compare/likeness.h"
#include "sync/merging.h"

namespace cobfree {
namespace {

/// How much of an upload's edits the host's text has.
enum class Presence : std::uint8_t { None, Some, All, Exactly };

std::vector<bool> editedRowsOf(const Version& from, const Version& to) {
  std::vector<bool> edited(from.size());
  for (const Stretch& stretch : align(from, to)) {
    if (stretch.isEdit()) std::fill(edited.begin() + stretch.from.begin, edited.begin() + stretch.from.end, true);
  }
  return edited;
}

/// What the numbers of rows show of an upload. Unlike an alignment, they are not misled by a paragraph that the host
/// has moved.
struct Traces {
  bool hasNewRow = false;   ///< The host has a row that only the upload had.
  bool likeUpload = false;  ///< It has some row as often as the upload and not as the base, which may be chance.
  bool likeBase = false;
};

Traces tracesOf(const Version& base, const Version& sent, const Version& host) {
  std::map<std::uint64_t, std::array<std::size_t, 3>> counts;
  for (std::size_t text = 0; const Version* version : {&base, &sent, &host}) {
    for (const Row& row : version->rows()) ++counts[row.key].at(text);
    ++text;
  }
  Traces traces;
  for (const auto& [key, count] : counts) {
    if (count[0] == count[1]) continue;
    traces.hasNewRow = traces.hasNewRow || (count[0] == 0 && count[2] == count[1]);
    traces.likeUpload = traces.likeUpload || count[2] == count[1];
    traces.likeBase = traces.likeBase || count[2] == count[0];
  }
  return traces;
}

/// An edit is there if the host lacks the rows of the base that it has removed, and has those that it has added.
Presence presenceOf(std::string_view cards, const std::optional<Bytes>& base, std::string_view host,
                    const Member& member) {
  if (sayTheSame({cards, member}, {host, member})) return Presence::Exactly;
  if (!base || std::ranges::any_of(std::array{cards, base->view(), host}, hasTooManyLines)) return Presence::None;
  std::array texts{VersionText(base->view(), member), VersionText(cards, member), VersionText(host, member)};
  holdForComparing(texts[2], texts[1]);
  holdForComparing(texts[2], texts[0]);
  const Side before(texts[0]);
  const Side sent(texts[1]);
  const Side now(texts[2]);
  if (before.isPlain() != now.isPlain() || sent.isPlain() != now.isPlain()) return Presence::None;
  const std::vector<bool> removed = editedRowsOf(before.version(), now.version());
  const std::vector<bool> lacking = editedRowsOf(sent.version(), now.version());
  const Traces traces = tracesOf(before.version(), sent.version(), now.version());
  if (traces.likeBase && !traces.likeUpload) return Presence::None;
  bool some = traces.hasNewRow;
  bool all = !traces.likeBase;
  for (const Stretch& edit : align(before.version(), sent.version())) {
    if (!edit.isEdit()) continue;
    const bool isThere =
        std::all_of(removed.begin() + edit.from.begin, removed.begin() + edit.from.end, std::identity()) &&
        std::none_of(lacking.begin() + edit.to.begin, lacking.begin() + edit.to.end, std::identity());
    some = some || isThere;
    all = all && isThere;
  }
  return !some ? Presence::None : all ? Presence::All : Presence::Some;
}

}  // namespace

bool takeUploadBack(OutputTree& tree, Ledger& ledger, const Arrival& arrival, MemberResult& result) {
  const Member& member = arrival.member;
  const LedgerEntry entry = ledger.entryOf(member.path);
  const FileStatus& status = arrival.occupant.status;
  const bool hostHasChanged = !entry.taken || entry.taken->source != arrival.text.source;
  if (entry.sent.empty() || entry.conflict || !hostHasChanged || status.kind != FileKind::Regular ||
      status.size > kLargestFile)
    return false;

  const std::optional<Bytes> base = ledger.bases().read(member.path, entry.base());
  Presence most = Presence::None;
  auto sent = entry.sent.end();
  for (auto one = entry.sent.begin(); one != entry.sent.end(); ++one) {
    const std::optional<Bytes> cards = ledger.bases().read(member.path, one->cards);
    const Presence presence =
        cards ? presenceOf(cards->view(), base, arrival.delivery.content.bytes.view(), member) : Presence::None;
    if (presence >= most) std::tie(most, sent) = std::pair(presence, one);
  }
  const std::optional<Bytes> then =
      most == Presence::None ? std::nullopt : ledger.bases().read(member.path, sent->output);
  const std::optional<Bytes> cards = then ? ledger.bases().read(member.path, sent->cards) : std::nullopt;
  if (!then || !cards) return false;

  const std::string file = tree.locate(entry.place);
  const Bytes output = File::open(file).readAll();
  if (most == Presence::Some) {
    // The host may have changed the upload, or have made some of its edits by hand. That matters only if people have
    // gone on.
    if (arrival.occupant.holds(sent->output) || sayTheSame({then->view(), member}, {output.view(), member}))
      return false;
    ledger.takeBack(member.path, std::nullopt, {});
    return true;
  }

  std::array texts{VersionText(then->view(), member), VersionText(cards->view(), member)};
  holdForComparing(texts[1], texts[0]);
  const std::optional<Bytes> stamped = withIdsOf(texts[0], texts[1]);
  // A line that people have removed or rewritten since needs no stamp.
  Merged merged = stamped ? merge({.base = then->view(),
                                   .ours = output.view(),
                                   .theirs = stamped->view(),
                                   .onConflict = MergeInput::OnConflict::TakeOurs},
                                  member, kNoNeighbours)
                          : Merged();
  const bool gainsStamps = stamped && merged.bytes;
  const std::string_view newBase = gainsStamps ? stamped->view() : then->view();
  HostText text = entry.taken.value_or(arrival.text);
  text.source = most == Presence::Exactly ? arrival.text.source : sent->cards;
  text.result = digestOf(newBase);
  ledger.bases().add(member.path, text.result, newBase, arrival.delivery.content.mode);
  const NewFile withStamps{gainsStamps ? merged.bytes->view() : output.view(), status.mode, digestOf(output.view()),
                           file};
  result.written = withStamps.bytes != output.view();
  ledger.takeBack(member.path, text, {sent + 1, entry.sent.end()}, result.written ? &withStamps : nullptr);
  return true;
}

}  // namespace cobfree

#include "report/folder_pins.h"

#include "reading/votes.h"
#include "text/paths.h"

namespace cobfree {
namespace {

Pin wideMargin() { return {"source.right_margin", std::to_string(kUsualWideMargin)}; }

/// Whether the members of all folders that can tell say that their compiler reads past column 72.
bool isBuiltWide(const std::vector<Entry>& entries) {
  std::vector<Votes> votes(entries.size());
  std::ranges::transform(entries, votes.begin(), &Entry::votes);
  return (consensusOf(votes) & votesForWideMargin()).any();
}

/// It was read to column 72, and makes sense with the usual wide margin too.
bool leavesMarginOpen(const Entry& entry) {
  return entry.outcome.diagnostics.has(Code::AmbiguousFormat) ||
         std::ranges::any_of(entry.outcome.assumptions, [](const Assumption& one) {
           return one.key == wideMargin().key && one.alternative == wideMargin().value;
         });
}

/// Whether the member has the same words with the key of `pin` set as in `wanted`.
bool bears(const Entry& entry, const Pin& pin, const Reading& wanted) {
  if (!entry.reading) return true;
  Reading own = *entry.reading;
  if (!entry.hasTabs) own.storage.tabWidth = wanted.storage.tabWidth;
  if (!entry.hasBars) own.vendorComments.bar = wanted.vendorComments.bar;
  if (!entry.needsItsMargin) own.rightMargin = wanted.rightMargin;
  if (entry.declaresFormat) own.form = wanted.form;
  if (entry.encoding == "ascii") own.storage.columns = wanted.storage.columns;
  return std::ranges::count(pinsOf(own, wanted), pin.key, &Pin::key) == 0;
}

}  // namespace

std::map<Pin, PinnedPlaces> placePins(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  std::map<std::string_view, std::vector<std::size_t>> folders;
  std::map<Pin, std::map<std::string_view, std::vector<std::size_t>>> wanting;
  // A shop has one margin, so a member in doubt gets that of the others.
  const bool wide = isBuiltWide(entries);
  const auto isWidened = [&](const Entry& entry, const Pin& pin) {
    return wide && pin.key == wideMargin().key && std::ranges::count(entry.pins, pin.key, &Pin::key) > 0 &&
           leavesMarginOpen(entry);
  };
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const std::string_view folder = folderOf(portfolio.members[index].path);
    folders[folder].push_back(index);
    for (const Pin& pin : entries[index].pins) {
      if (pin.key != "source.encoding" && entries[index].reading)
        wanting[isWidened(entries[index], pin) ? wideMargin() : pin][folder].push_back(index);
    }
  }
  std::map<Pin, PinnedPlaces> placed;
  for (const auto& one : wanting) {
    const Pin& pin = one.first;
    Reading wanted = entries[one.second.begin()->second[0]].reading.value();
    if (pin == wideMargin()) wanted.rightMargin = kUsualWideMargin;
    const auto bearsIt = [&](const Entry& entry) { return isWidened(entry, pin) || bears(entry, pin, wanted); };
    PinnedPlaces& places = placed[pin];
    places.everywhere = std::ranges::all_of(entries, bearsIt);
    for (const auto& [folder, members] : one.second) {
      for (const std::size_t index : members)
        places.endsRefusal = places.endsRefusal || entries[index].outcome.status == Status::Refused;
      if (places.everywhere) continue;
      if (members.size() > 1 &&
          std::ranges::all_of(folders[folder], [&](std::size_t index) { return bearsIt(entries[index]); })) {
        places.folders.emplace_back(folder);
      } else {
        places.members.insert(places.members.end(), members.begin(), members.end());
      }
    }
  }
  return placed;
}

}  // namespace cobfree

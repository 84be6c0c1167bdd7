#include "report/folder_pins.h"

#include "text/paths.h"

namespace cobfree {
namespace {

/// Whether the member has the same words with the key of `pin` set as in `wanted`.
bool bears(const Entry& entry, const Pin& pin, const Reading& wanted) {
  if (!entry.reading) return true;
  Reading own = *entry.reading;
  if (!entry.hasTabs) own.storage.tabWidth = wanted.storage.tabWidth;
  if (!entry.hasBars) own.vendorComments.bar = wanted.vendorComments.bar;
  if (!entry.hasTextPastMargin) own.rightMargin = wanted.rightMargin;
  if (entry.declaresFormat) own.form = wanted.form;
  if (entry.encoding == "ascii") own.storage.columns = wanted.storage.columns;
  return std::ranges::count(pinsOf(own, wanted), pin.key, &Pin::key) == 0;
}

}  // namespace

std::map<Pin, PinnedPlaces> placePins(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  std::map<std::string_view, std::vector<std::size_t>> folders;
  std::map<Pin, std::map<std::string_view, std::vector<std::size_t>>> wanting;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const std::string_view folder = folderOf(portfolio.members[index].path);
    folders[folder].push_back(index);
    for (const Pin& pin : entries[index].pins) {
      if (pin.key != "source.encoding" && entries[index].reading) wanting[pin][folder].push_back(index);
    }
  }
  std::map<Pin, PinnedPlaces> placed;
  for (const auto& one : wanting) {
    const Pin& pin = one.first;
    const Reading& wanted = entries[one.second.begin()->second[0]].reading.value();
    const auto bearsIt = [&](const Entry& entry) { return bears(entry, pin, wanted); };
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

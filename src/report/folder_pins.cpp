#include "report/folder_pins.h"

#include <algorithm>

#include "text/paths.h"

namespace cobfree {
namespace {

/// How many members make sense only with each value of a key.
using PinCounts = std::map<Pin, std::size_t>;

/// A shop has one compiler. So the rarer answer to a question is proposed if at least four members of the folder, or
/// else of the portfolio, need it, and nine in ten of those that need either.
Pin likelierAnswer(const Assumption& question, PinCounts& folder, PinCounts& portfolio) {
  constexpr std::size_t kFewest = 4;
  Pin other{question.key, question.alternative};
  for (PinCounts* counts : {&folder, &portfolio}) {
    if ((*counts)[other] >= kFewest && (*counts)[other] >= 9 * (*counts)[question]) return other;
    if ((*counts)[question] > 0) break;
  }
  return static_cast<const Pin&>(question);
}

/// For each member, the pins that settle its assumptions and answer its questions.
std::vector<std::set<Pin>> wantedPins(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  std::map<std::string_view, PinCounts> byFolder;
  PinCounts overall;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (entries[index].outcome.status == Status::Refused) continue;
    for (const Pin& pin : entries[index].outcome.reading.neededPins()) {
      ++byFolder[folderOf(portfolio.members[index].path)][pin];
      ++overall[pin];
    }
  }
  std::vector<std::set<Pin>> wanted(entries.size());
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const std::vector<Assumption>& questions = entries[index].outcome.questions;
    for (const Assumption& question : questions)
      wanted[index].insert(likelierAnswer(question, byFolder[folderOf(portfolio.members[index].path)], overall));
    for (const Pin& pin : entries[index].pins) {
      if (std::ranges::count(questions, pin.key, &Pin::key) == 0) wanted[index].insert(pin);
    }
    std::erase_if(wanted[index], [](const Pin& pin) { return pin.key == "source.encoding"; });
  }
  return wanted;
}

}  // namespace

std::map<Pin, PinnedPlaces> placePins(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  const std::vector<std::set<Pin>> wanted = wantedPins(portfolio, entries);
  std::map<std::string_view, std::vector<std::size_t>> folders;
  std::map<Pin, std::map<std::string_view, std::vector<std::size_t>>> wanting;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const std::string_view folder = folderOf(portfolio.members[index].path);
    folders[folder].push_back(index);
    for (const Pin& pin : wanted[index]) wanting[pin][folder].push_back(index);
  }
  std::map<Pin, PinnedPlaces> placed;
  for (const auto& one : wanting) {
    const Pin& pin = one.first;
    const auto bearsIt = [&](std::size_t index) {
      const auto differs = [&](const Pin& own) { return own.key == pin.key && own.value != pin.value; };
      return wanted[index].contains(pin) ||
             (std::ranges::none_of(wanted[index], differs) &&
              std::ranges::none_of(entries[index].outcome.reading.neededPins(), differs));
    };
    const auto allBearIt = [&](const auto& folder) { return std::ranges::all_of(folder.second, bearsIt); };
    PinnedPlaces& places = placed[pin];
    places.everywhere = std::ranges::all_of(folders, allBearIt);
    for (const auto& [folder, members] : one.second) {
      for (const std::size_t index : members)
        places.endsRefusal = places.endsRefusal || entries[index].outcome.status == Status::Refused;
      if (places.everywhere) continue;
      if (members.size() > 1 && allBearIt(*folders.find(folder))) {
        places.folders.emplace_back(folder);
      } else {
        places.members.insert(places.members.end(), members.begin(), members.end());
      }
    }
  }
  return placed;
}

}  // namespace cobfree

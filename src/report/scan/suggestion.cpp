

#include "report/scan/scan_report.h"
#include "report/summary.h"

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

std::string globOf(std::string_view path, std::string_view rest = {}) {
  return fmt::format("      - {}\n", yamlGlobOf(path, rest));
}

/// Settles the assumptions about readings, for the whole portfolio or for a folder wherever that changes the reading of
/// no other member there.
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

class Suggestion {
 public:
  Suggestion(const Portfolio& portfolio, const std::vector<Entry>& entries)
      : portfolio_(portfolio), entries_(entries) {}

  std::string text() {
    text_ = fmt::format(
        "# Suggested by `cobfree scan` for {}. Save it as cobfree.yaml beside the source folder.\nversion: "
        "{}\nextends: "
        "{}\n\nsource:\n",
        counted(entries_.size(), "file"), kProfileVersion, kDefaultProfile);
    suggestEncoding();
    suggestReadings();
    suggestIndicators();
    text_ += "\namendments:\n";
    suggestIds();
    suggestForm();
    if (!overrides_.empty()) text_ += "\noverrides:\n" + overrides_;
    return text_;
  }

 private:
  void suggestForm() {
    const auto isSuite = [](const Member& member) { return bookSuffix(member.path).ends_with(".CUT"); };
    const auto suites = static_cast<std::size_t>(std::ranges::count_if(portfolio_.members, isSuite));
    if (suites == 0) return;
    text_ += "\ntarget:\n";
    add(fmt::format("cobol-check merges its test suites into the programs by columns, and there {}.",
                    suites == 1 ? "is one" : fmt::format("are {}", suites)),
        "form: dual");
    text_ += "\nmembers:\n";
    add("The suites are in a language of their own.", "exclude: [\"*.[cC][uU][tT]\"]");
  }

  void add(std::string_view comment, std::string_view setting) {
    text_ += fmt::format("  # {}\n  {}\n", comment, setting);
  }

  /// An override that gives the members which `pick` selects a value of their own.
  template <typename Pick>
  void addOverride(std::string_view setting, Pick pick) {
    std::string globs;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (pick(entries_[index])) globs += globOf(portfolio_.members[index].path);
    }
    if (!globs.empty()) overrides_ += fmt::format("  - match:\n{}    source:\n      {}\n", globs, setting);
  }

  void suggestEncoding() {
    Census guessed;
    for (const Entry& entry : entries_) {
      if (entry.storage.guessed) ++guessed[entry.encoding];
    }
    if (guessed.empty()) return add("No member needs a guess at its encoding.", "encoding: auto");
    const auto [name, count] = commonestFirst(guessed).front();
    add(fmt::format("{} this. A file does not name its code page: confirm it with the host's staff.",
                    counted(count, "member fits", "members fit")),
        "encoding: " + name);
    // A declared EBCDIC page leaves ASCII files to detection, and the other way round.
    const Encoding::Family family = findEncoding(name)->family;
    Census others;
    for (const Entry& entry : entries_) {
      const bool affected = entry.storage.encoding != nullptr && entry.encoding != "ascii" &&
                            entry.storage.markSize == 0 &&
                            (entry.storage.guessed || entry.storage.encoding->family == family);
      if (affected && entry.encoding != name) ++others[entry.encoding];
    }
    for (const auto& other : others) {
      addOverride("encoding: " + other.first,
                  [&](const Entry& entry) { return entry.encoding == other.first && entry.storage.markSize == 0; });
    }
  }

  void suggestReadings() {
    constexpr std::string_view kCheck =
        "Some are refused without it, since their text does not decide. Check it against your compiler.";
    for (const auto& [pin, places] : placePins(portfolio_, entries_)) {
      if (!pin.key.starts_with("source.")) continue;
      if (places.everywhere) {
        add(places.endsRefusal ? kCheck : "All members can be read so. Check it against your compiler.",
            pin.yaml().substr(pin.key.find('.') + 1));
        continue;
      }
      if (places.endsRefusal) overrides_ += fmt::format("  # {}\n", kCheck);
      overrides_ += "  - match:\n";
      for (const std::string& folder : places.folders) overrides_ += globOf(folder, folder.empty() ? "*" : "/*");
      for (const std::size_t index : places.members) overrides_ += globOf(portfolio_.members[index].path);
      overrides_ += fmt::format("    {}\n", pin.yaml());
    }
  }

  void suggestIndicators() {
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (entries_[index].strangeIndicators.empty() && entries_[index].outcome.diagnostics.has(Code::UnknownIndicator))
        text_ +=
            fmt::format("  # Open: {} has an unknown indicator, and too little shows that it switches a line off.\n",
                        printable(portfolio_.members[index].path));
    }
    // For the members that have them only: elsewhere the same letter may be the start of a word.
    std::set<char> letters;
    for (const Entry& entry : entries_) letters.insert(entry.strangeIndicators.begin(), entry.strangeIndicators.end());
    addOverride(fmt::format("comment_indicators: {}  # Check that these switch a line off at your site.",
                            yamlScalar(std::string(letters.begin(), letters.end()))),
                [](const Entry& entry) { return !entry.strangeIndicators.empty(); });
  }

  /// It narrows neither the columns nor the shapes of IDs, since a later night may bring others.
  void suggestIds() {
    std::array<std::size_t, 2> ids{};
    std::size_t named = 0;
    for (const Entry& entry : entries_) {
      ids = {ids[0] + entry.margins[0].ids, ids[1] + entry.margins[1].ids};
      named += static_cast<std::size_t>(std::ranges::count(entry.pins, "amendments.deck_names", &Pin::key));
    }
    add(fmt::format("{} in columns 1-6, {} in 73-80. To drop tags that are litter, match them with `ignore`.",
                    counted(ids[0], "ID"), ids[1]),
        "style: inline");
    if (named > 0)
      add(fmt::format("{} the name of another deck on its lines.", counted(named, "member has", "members each have")),
          "deck_names: drop");
  }

  const Portfolio& portfolio_;
  const std::vector<Entry>& entries_;
  std::string text_;
  std::string overrides_;
};

}  // namespace

std::string suggestProfile(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  return Suggestion(portfolio, entries).text();
}

}  // namespace cobfree

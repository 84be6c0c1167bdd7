#include <fmt/format.h>

#include "report/scan_report.h"
#include "report/summary.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

constexpr std::size_t kMostShapes = 8;

/// `AM0412` has the shape `AM[0-9]+`.
std::string shapeOf(std::string_view id) {
  std::string shape;
  for (const char c : id) {
    if (isDigit(c)) {
      if (!shape.ends_with("[0-9]+")) shape += "[0-9]+";
    } else {
      shape += isLetter(c) || isHigh(c) || c == '-' || c == ' ' ? std::string(1, c) : std::string{'\\', c};
    }
  }
  return shape;
}

class Suggestion {
 public:
  Suggestion(const Portfolio& portfolio, const std::vector<Entry>& entries)
      : portfolio_(portfolio), entries_(entries) {}

  std::string text() {
    text_ = fmt::format(
        "# Suggested by `cobfree scan` for {}. Save it as cobfree.yaml in the source folder.\nversion: {}\nextends: "
        "{}\n\nsource:\n",
        counted(entries_.size(), "file"), kProfileVersion, kDefaultProfile);
    suggestEncoding();
    suggestReadings();
    suggestIndicators();
    text_ += "\namendments:\n";
    suggestIds();
    if (const std::size_t count = membersWith(Code::Precompiler); count > 0) {
      text_ += "\ntarget:\n";
      add(fmt::format("{} EXEC blocks, and most precompilers read fixed form only. Dual form is both; free and fixed "
                      "are the other choices.",
                      counted(count, "member has", "members have")),
          "exec_blocks: dual");
    }
    if (!overrides_.empty()) text_ += "\noverrides:\n" + overrides_;
    return text_;
  }

 private:
  [[nodiscard]] std::size_t membersWith(Code code) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(entries_, [&](const Entry& entry) { return entry.outcome.diagnostics.has(code); }));
  }

  void add(std::string_view comment, std::string_view setting) {
    text_ += fmt::format("  # {}\n  {}\n", comment, setting);
  }

  /// An item of `match` for one member. YAML holds UTF-8 only, so `?` stands for any other byte.
  [[nodiscard]] std::string globOf(std::size_t index) const {
    const std::string& path = portfolio_.members[index].path;
    const bool valid = findInvalidUtf8(path) == kNone;
    std::string glob = "/";
    for (const char c : path)
      glob += isHigh(c) && !valid ? "?" : contains("*?[\\", c) ? std::string{'\\', c} : std::string(1, c);
    return fmt::format("      - {}\n", yamlScalar(glob));
  }

  /// An override that gives the members which `pick` selects a value of their own.
  template <typename Pick>
  void addOverride(std::string_view setting, Pick pick) {
    std::string globs;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (pick(entries_[index])) globs += globOf(index);
    }
    if (!globs.empty()) overrides_ += fmt::format("  - match:\n{}    source:\n      {}\n", globs, setting);
  }

  void suggestEncoding() {
    Census guessed;
    for (const Entry& entry : entries_) {
      if (entry.storage.guessed) ++guessed[entry.encoding];
    }
    if (guessed.empty()) return add("No member needs a guess at its encoding.", "encoding: auto");
    // 037 is what is assumed without evidence; one member that shows 1047 speaks for the host.
    const bool shows1047 = guessed.contains("ibm-1047");
    if (shows1047) guessed["ibm-1047"] += std::exchange(guessed["ibm-037"], 0);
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
      if (affected && entry.encoding != name && !(name == "ibm-1047" && entry.encoding == "ibm-037"))
        ++others[entry.encoding];
    }
    for (const auto& other : others) {
      addOverride("encoding: " + other.first,
                  [&](const Entry& entry) { return entry.encoding == other.first && entry.storage.markSize == 0; });
    }
  }

  /// Each member that is not read in the usual way gets its keys, in a group with those that have the same.
  void suggestReadings() {
    std::map<std::pair<bool, std::string>, std::string> groups;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      const ShownReading& reading = entries_[index].outcome.reading;
      if (!reading.pins.empty()) groups[{reading.reason.empty(), reading.pins}] += globOf(index);
    }
    add(groups.empty() ? "Every member is read in the usual way."
                       : "The members that are not read in the usual way are listed under overrides.",
        "format: auto");
    for (const auto& [group, globs] : groups) {
      if (group.first)
        overrides_ +=
            "  # These are refused without it, since their text does not decide. Check it against their compiler.\n";
      overrides_ += "  - match:\n" + globs;
      for (std::string_view pins = group.second; !pins.empty();) overrides_ += fmt::format("    {}\n", takeLine(pins));
    }
  }

  void suggestIndicators() {
    // For the members that have them only: elsewhere the same letter may be the start of a word.
    std::set<char> letters;
    for (const Entry& entry : entries_) letters.insert(entry.strangeIndicators.begin(), entry.strangeIndicators.end());
    addOverride(fmt::format("comment_indicators: {}  # Check that these switch a line off at your site.",
                            yamlScalar(std::string(letters.begin(), letters.end()))),
                [](const Entry& entry) { return !entry.strangeIndicators.empty(); });
    if (const std::size_t count = membersWith(Code::Column1Asterisk); count > 0) {
      add(fmt::format("{} code behind an asterisk in column 1. If your compiler skips those lines:",
                      counted(count, "member has", "members have")),
          "# vendor_comments: [column-1]");
    }
  }

  void suggestIds() {
    std::array<std::size_t, 2> ids{};
    Census shapes;
    for (const Entry& entry : entries_) {
      ids = {ids[0] + entry.margins[0].ids, ids[1] + entry.margins[1].ids};
      for (const auto& [id, count] : entry.ids) shapes[shapeOf(id)] += count;
    }
    const char* columns = (ids[0] == 0) == (ids[1] == 0) ? "[1-6, 73-80]" : ids[0] > 0 ? "[1-6]" : "[73-80]";
    add(fmt::format("{} in columns 1-6, {} in 73-80. Text in columns not listed here is dropped.",
                    counted(ids[0], "ID"), ids[1]),
        fmt::format("columns: {}", columns));
    if (shapes.empty() || shapes.size() > kMostShapes) return;
    std::vector<std::string> names;
    for (const auto& [shape, count] : commonestFirst(shapes)) names.push_back(shape);
    const std::string pattern = "pattern: " + yamlScalar(fmt::format("^({})$", fmt::join(names, "|")));
    const bool separates = std::ranges::none_of(entries_, [&](const Entry& entry) {
      return std::ranges::any_of(entry.numberingSamples,
                                 [&](const std::string& sample) { return shapes.contains(shapeOf(sample)); });
    });
    if (separates)
      return add(
          "Every ID seen has one of these shapes. A tag of any other shape is dropped: remove this line to keep it.",
          pattern);
    add("Some numbering has the shape of an ID, so a pattern would keep that too.", "# " + pattern);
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

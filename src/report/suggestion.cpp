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
    suggestFormat();
    suggestIndicators();
    text_ += "\namendments:\n";
    suggestIds();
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

  /// An override that gives the members which `pick` selects a value of their own.
  template <typename Pick>
  void addOverride(std::string_view setting, Pick pick) {
    std::string globs;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (!pick(entries_[index])) continue;
      std::string glob = "/";
      for (const char c : portfolio_.members[index].path)
        glob += contains("*?[\\", c) ? std::string{'\\', c} : std::string(1, c);
      globs += fmt::format("      - {}\n", yamlScalar(glob));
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

  void suggestFormat() {
    Census forms;
    std::size_t longest = 0;
    std::size_t cut = 0;
    for (const Entry& entry : entries_) {
      if (!entry.form.empty()) ++forms[entry.form];
      longest = std::max(longest, entry.longestUntagged);
      cut += entry.longestUntagged > kStandardMargin ? 1 : 0;
    }
    std::vector<std::string> seen;
    for (const auto& [form, count] : commonestFirst(forms)) seen.push_back(fmt::format("{} {}", count, form));
    add(fmt::format("Told for each member: {}.", fmt::join(seen, ", ")), "format: auto");
    if (cut == 0) {
      add("No program text runs past column 72.", "right_margin: 72");
    } else {
      // Moving the margin makes dead text live, which only the owner can decide.
      add(fmt::format("In {}, text runs on to column {}. Widen the margin only if your compiler reads that far.",
                      counted(cut, "member"), longest),
          "right_margin: 72");
      addOverride("format: variable  # a literal closes past the margin, so these cannot be in fixed form",
                  [](const Entry& entry) {
                    return entry.longestUntagged > kStandardMargin &&
                           entry.outcome.diagnostics.has(Code::UnclosedLiteral);
                  });
    }
    if (const std::size_t count = membersWith(Code::AmbiguousColumns); count > 0) {
      add(fmt::format("{} not show what a column counts: characters if they came from the host, bytes if GnuCOBOL "
                      "compiles them.",
                      counted(count, "member does", "members do")),
          "# columns: characters");
    }
  }

  void suggestIndicators() {
    std::set<char> letters;
    for (const Entry& entry : entries_) letters.insert(entry.strangeIndicators.begin(), entry.strangeIndicators.end());
    if (!letters.empty()) {
      add("These stand in column 7. Check that they switch a line off at your site.",
          "comment_indicators: " + yamlScalar(std::string(letters.begin(), letters.end())));
    }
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

#include "report/review/changes.h"

#include <set>

#include "base/system/files.h"
#include "base/text/ascii.h"
#include "report/markup.h"

namespace cobfree {
namespace {

constexpr std::string_view kSlot = "{{members}}";
constexpr std::string_view kDataStart = "<script id=\"member-data\" type=\"application/json\">[\n";

std::string shownLines(const Source& source, Span span) {
  constexpr std::size_t kMostLines = 12;
  constexpr std::size_t kMostBytes = 1024;
  std::string text;
  for (std::size_t index = span.begin; index < span.begin + std::min(span.size(), kMostLines); ++index)
    text.append(trimRight(source.lines[index].raw().substr(0, kMostBytes))).push_back('\n');
  if (!source.text.plain) text = forDisplay(text, *source.text.encoding);
  if (span.size() > kMostLines) text += fmt::format("... and {} more", span.size() - kMostLines);
  return text;
}

/// Changes are alike if they have the same text, whatever its place and its numbers; IDs, if they are the same ID.
Digest likenessOf(const Source& before, const Source& after, const Edit& edit) {
  Digest digest;
  const auto add = [&](std::string_view text) { digest = digestOf(trim(text), digest.low); };
  if (edit.rule == Rule::AmendmentId && !edit.before.empty()) {
    for (const AmendmentId& id : before.idsOf(edit.before.begin, edit.before.end - 1)) add(id.text);
    return digest;
  }
  for (const auto& [source, span] : {std::pair(&before, edit.before), std::pair(&after, edit.after)}) {
    for (std::size_t index = span.begin; index < span.end; ++index)
      add(source->lines[index].slice(source->lines[index].area));
  }
  return digest;
}

/// A member's items, in the order that review_model.js names. Those that are alike are one, with a count.
class Items {
 public:
  explicit Items(const Conversion* conversion) : conversion_(conversion) {}

  void add(const ShownItem& shown) {
    constexpr std::size_t kCount = 4;
    constexpr std::size_t kFingerprints = 5;
    constexpr std::size_t kLines = 8;
    const std::string_view name = shown.item().name;
    const std::size_t line = shown.edit != nullptr ? shown.edit->before.begin + 1 : shown.said.value().location.line;
    const Digest likeness = likenessOfItem(shown);
    const auto [entry, added] = positions_.try_emplace({name, likeness.low}, all_.size());
    if (added) {
      const auto [before, after] = textsOf(shown);
      all_.push_back(
          Json::array({name, shown.said ? nameOf(shown.said->severity) : "", fmt::format("{:x}", likeness.low), line, 0,
                       Json::array(), before, after, Json::array()}));
      if (shown.conflict != nullptr) all_.back().push_back(Json::array({shown.conflict->ours, shown.conflict->theirs}));
    }
    Json& item = all_[entry->second];
    item[kCount] = item[kCount].get<std::size_t>() + 1;
    if (shown.fingerprint.empty() || !seen_.emplace(entry->second, shown.fingerprint).second) return;
    item[kFingerprints].push_back(shown.fingerprint);
    item[kLines].push_back(line);
  }

  [[nodiscard]] const Json& all() const { return all_; }

 private:
  [[nodiscard]] Digest likenessOfItem(const ShownItem& shown) const {
    if (shown.edit != nullptr)
      return likenessOf(conversion_->detected.source.value(), conversion_->result.value(), *shown.edit);
    const Diagnostic& said = shown.said.value();
    return digestOf(shown.fingerprint.empty() ? said.location.excerpt : shown.fingerprint, digestOf(said.message).low);
  }

  [[nodiscard]] std::pair<std::string, std::string> textsOf(const ShownItem& shown) const {
    if (shown.edit == nullptr) return {shown.said.value().location.excerpt, shown.said.value().message};
    return {shownLines(conversion_->detected.source.value(), shown.edit->before),
            shownLines(conversion_->result.value(), shown.edit->after)};
  }

  const Conversion* conversion_;
  Json all_ = Json::array();
  std::map<std::pair<std::string_view, std::uint64_t>, std::size_t> positions_;
  std::set<std::pair<std::size_t, std::string>> seen_;
};

}  // namespace

std::string_view changesOpening() { return asset("changes.html").substr(0, asset("changes.html").find(kSlot)); }

std::string_view changesEnding() { return asset("changes.html").substr(changesOpening().size() + kSlot.size()); }

Bytes changesOf(const std::string& path, const std::string& page, const std::vector<ShownItem>& items,
                const Conversion* conversion) {
  Items listed(conversion);
  for (const ShownItem& shown : items) {
    if (shown.edition != Edition::First) listed.add(shown);
  }
  Bytes section;
  if (listed.all().empty()) return section;
  appendScriptData(section, dump(Json::array({path, page, listed.all()})));
  section.append(",\n");
  return section;
}

Edition editionOf(std::string_view page) {
  return contains(page.substr(0, page.find(kDataStart)), "data-version=\"2\"") ? Edition::Second : Edition::First;
}

void readItems(std::string_view page, const std::function<void(const ListedItem&)>& use) {
  constexpr std::size_t kLines = 8;
  const char* const damaged =
      "the report is damaged, or is from a release that had no approvals. Convert with --report again";
  const std::size_t start = page.find(kDataStart);
  const std::size_t end = page.rfind(R"(["","",[]]]</script>)");
  if (start == kNone || end == kNone || end < start + kDataStart.size()) throw RunError(damaged);
  for (page = page.substr(0, end).substr(start + kDataStart.size()); !page.empty();) try {
      const std::string_view line = takeLine(page);
      const Json member = Json::parse(line.substr(0, line.size() - 1));
      for (const Json& item : member.at(2)) {
        for (std::size_t at = 0; at < item.at(5).size(); ++at) {
          const auto textAt = [](const Json& list, std::size_t index) -> const std::string& {
            return list.at(index).get_ref<const std::string&>();
          };
          use({textAt(member, 0),
               {textAt(item, 1).empty(), textAt(item, 0), textAt(item.at(5), at)},
               (item.size() > kLines ? item.at(kLines).at(at) : item.at(3)).get<std::size_t>()});
        }
      }
    } catch (const Json::exception&) {
      throw RunError(damaged);
    }
}

}  // namespace cobfree

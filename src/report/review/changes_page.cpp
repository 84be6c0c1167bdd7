#include "report/review/changes_page.h"

#include "report/markup.h"

namespace cobfree {
namespace {

constexpr std::string_view kSlot = "{{members}}";
constexpr std::string_view kDataStart = "<script id=\"member-data\" type=\"application/json\">[\n";

/// In the order that review_model.js names.
Json rowOfItem(const ReviewItem& item, const TextChange& change) {
  if (!item.said)
    return {item.kind,
            "",
            item.fingerprint,
            item.line,
            shownLines(*change.sources[0], item.edit->before),
            shownLines(*change.sources[1], item.edit->after)};
  Json row{item.kind, nameOf(item.said->severity), item.fingerprint,
           item.line, item.said->location.excerpt, item.said->message};
  if (item.conflict != nullptr) row.push_back(Json::array({item.conflict->ours, item.conflict->theirs}));
  return row;
}

/// Before release 2.0.0, a row had a name and a severity, and then lists of the fingerprints and lines of like items.
void readRow(const Json& row, std::vector<ReviewItem>& items) {
  constexpr std::size_t kLines = 8;
  if (row.at(5).is_string()) return items.push_back({row.at(0), row.at(2), row.at(3)});
  for (std::size_t at = 0; at < row.at(5).size(); ++at) {
    items.push_back({(row.at(1).get<std::string>().empty() ? "rule " : "code ") + row.at(0).get<std::string>(),
                     row.at(5).at(at), row.size() > kLines ? row.at(kLines).at(at) : row.at(3)});
  }
}

}  // namespace

std::string_view changesOpening() { return asset("changes.html").substr(0, asset("changes.html").find(kSlot)); }
std::string_view changesEnding() { return asset("changes.html").substr(changesOpening().size() + kSlot.size()); }

Bytes changesOf(const std::string& path, const std::string& page, const std::vector<ReviewItem>& items,
                const TextChange& change) {
  Json rows = Json::array();
  for (const ReviewItem& item : items) rows.push_back(rowOfItem(item, change));
  Bytes section;
  if (items.empty()) return section;
  appendScriptData(section, dump(Json::array({path, page, std::move(rows)})));
  section.append(",\n");
  return section;
}

void readItems(std::string_view page, const std::function<void(const std::string&, std::vector<ReviewItem>&)>& use) {
  const char* const damaged =
      "the report is damaged, or is from a release that had no approvals. Convert with --report again";
  const std::size_t start = page.find(kDataStart);
  const std::size_t end = page.rfind(R"(["","",[]]]</script>)");
  if (start == kNone || end == kNone || end < start + kDataStart.size()) throw RunError(damaged);
  for (page = page.substr(0, end).substr(start + kDataStart.size()); !page.empty();) try {
      const std::string_view line = takeLine(page);
      const Json member = Json::parse(line.substr(0, line.size() - 1));
      std::vector<ReviewItem> items;
      for (const Json& row : member.at(2)) readRow(row, items);
      std::erase_if(items, [](const ReviewItem& item) { return item.fingerprint.empty(); });
      use(member.at(0), items);
    } catch (const Json::exception&) {
      throw RunError(damaged);
    }
}

}  // namespace cobfree

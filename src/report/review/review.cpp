#include "report/review/review.h"

#include <fmt/ranges.h>

#include "report/markup.h"

namespace cobfree {
namespace {

/// Returns how many of the items of `path` are not approved.
std::size_t addToReview(Review& review, const std::string& path, const std::vector<ReviewItem>& items) {
  const std::vector<Stance> stances =
      review.approvals != nullptr ? review.approvals->judge(path, items) : std::vector<Stance>(items.size());
  std::size_t open = 0;
  for (std::size_t at = 0; at < items.size(); ++at) {
    const auto& [approval, objections] = stances[at];
    for (const Ruling* one : objections)
      review.objections.push_back({path, items[at].fingerprint, items[at].line, one});
    if (approval != nullptr) review.given.push_back({path, items[at].fingerprint, items[at].line, approval});
    if (approval == nullptr || !objections.empty()) {
      ++open;
      continue;
    }
    const std::string& date = approval->signature.date;
    Review::Reviewer& reviewer = review.reviewers[approval->signature.name];
    reviewer.firstDate = reviewer.items++ == 0 ? date : std::min(reviewer.firstDate, date);
    reviewer.lastDate = std::max(reviewer.lastDate, date);
  }
  review.unapproved += open;
  review.approved += items.size() - open;
  return open;
}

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

std::vector<std::string> Review::describeReviewers() const {
  std::vector<std::string> lines;
  for (const auto& [name, one] : reviewers) {
    lines.push_back(fmt::format("{}: {}, {}{}", printable(name), counted(one.items, "approval"),
                                one.firstDate == one.lastDate ? "on " : fmt::format("from {} to ", one.firstDate),
                                one.lastDate));
  }
  if (approvals == nullptr) return lines;
  for (const auto& [kind, ruling] : approvals->standing()) {
    lines.push_back(fmt::format("{} gave a standing approval of the {} on {}, which covers later changes too",
                                printable(ruling.signature.name), kind, ruling.signature.date));
  }
  return lines;
}

std::vector<std::pair<std::string, std::string>> Review::describeObjections() const {
  constexpr std::size_t kRoomForPlaces = 400;
  std::map<std::pair<std::string, Signature>, std::vector<std::string>> places;
  for (const Decided& one : objections)
    places[{one.ruling->kind, one.ruling->signature}].push_back(nameOfPlace(one.path, one.line));
  std::vector<std::pair<std::string, std::string>> lines;
  for (const auto& [objection, all] : places) {
    const auto& [kind, by] = objection;
    lines.emplace_back(kind, printable(fmt::format("{} objected on {} to {} in {}: {}", by.name, by.date,
                                                   ReviewItem{kind}.name(), listed(all, kRoomForPlaces), by.reason)));
  }
  return lines;
}

Review reviewOf(const Portfolio& portfolio, const ItemsOf& itemsOf, const Closing& closing,
                const Approvals* approvals) {
  Review review;
  review.approvals = approvals;
  for (std::size_t index = 0; index < portfolio.members.size(); ++index)
    review.unapprovedOf.push_back(
        addToReview(review, printable(portfolio.members[index].path), unpack(itemsOf(index))));
  for (const auto& [file, items] : itemsOfRun(closing)) addToReview(review, file, items);
  return review;
}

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

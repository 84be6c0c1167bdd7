#include "report/review/review.h"

#include <fmt/ranges.h>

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

}  // namespace cobfree

#include "report/review.h"

#include "report/review_items.h"
#include "text/characters.h"

namespace cobfree {
namespace {

/// True if the item counts, and is not approved.
bool addToReview(Review& review, const std::string& path, const ReviewItem& item) {
  const Approvals* approvals = review.approvals;
  const bool isFirstEdition = approvals != nullptr && approvals->areOfFirstEdition();
  if (item.edition == Edition::First && !isFirstEdition) return false;
  const Signature* signature = approvals != nullptr ? approvals->find(path, item) : nullptr;
  if (signature != nullptr) review.given.push_back({path, item.key(), *signature});
  if (item.edition == Edition::Second && isFirstEdition) {
    review.postponed += signature == nullptr ? 1 : 0;
    return false;
  }
  for (Signature& objection : approvals != nullptr ? approvals->objectionsTo(path, item) : std::vector<Signature>()) {
    review.objections.push_back({path, item.key(), std::move(objection)});
    signature = nullptr;
  }
  ++(signature != nullptr ? review.approved : review.unapproved);
  if (signature == nullptr) return true;
  Review::Reviewer& reviewer = review.reviewers[signature->name];
  reviewer.firstDate = reviewer.items++ == 0 ? signature->date : std::min(reviewer.firstDate, signature->date);
  reviewer.lastDate = std::max(reviewer.lastDate, signature->date);
  return false;
}

}  // namespace

Review reviewOf(const Portfolio& portfolio, const ItemsOf& itemsOf, const Closing& closing,
                const Approvals* approvals) {
  Review review;
  review.approvals = approvals;
  review.unapprovedOf.resize(portfolio.members.size());
  for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
    const std::string path = approvals != nullptr ? printable(portfolio.members[index].path) : "";
    forEachItem(itemsOf(index),
                [&](const ReviewItem& item) { review.unapprovedOf[index] += addToReview(review, path, item) ? 1 : 0; });
  }
  for (const auto& [file, shown] : itemsOfRun(closing)) addToReview(review, file, shown.item());
  return review;
}

InOrder ItemGatherer::observe(const Delivery& delivery, const MemberResult& result) {
  items_[delivery.index] = pack(itemsOfMember(delivery, result));
  return {};
}

}  // namespace cobfree

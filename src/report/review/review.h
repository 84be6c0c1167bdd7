#pragma once

#include "report/review/approvals.h"

namespace cobfree {

/// How far the items of a run are approved.
struct Review {
  struct Reviewer {
    std::size_t items = 0;
    std::string firstDate;
    std::string lastDate;
  };
  /// An item, and what somebody has said of it.
  struct Decided {
    std::string path;
    std::string fingerprint;
    std::size_t line = 0;
    const Ruling* ruling = nullptr;
  };

  const Approvals* approvals = nullptr;  ///< Null if the run was given none.
  std::size_t approved = 0;
  std::size_t unapproved = 0;             ///< With those that have an objection.
  std::vector<std::size_t> unapprovedOf;  ///< For each member.
  std::map<std::string, Reviewer> reviewers;
  std::vector<Decided> given;  ///< Also where an objection outweighs them.
  std::vector<Decided> objections;

  /// Both are sentences for the overview and the sheet. The objections to one rule for one reason are one, and each has
  /// the kind of its items.
  [[nodiscard]] std::vector<std::string> describeReviewers() const;
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> describeObjections() const;
};

/// Gives the items of a member, as `pack` does.
using ItemsOf = std::function<std::string_view(std::size_t member)>;

Review reviewOf(const Portfolio& portfolio, const ItemsOf& itemsOf, const Closing& closing, const Approvals* approvals);

/// Gathers the items for a run that writes no report.
class ItemGatherer : public Observer {
 public:
  explicit ItemGatherer(const Portfolio& portfolio) : items_(portfolio.members.size()) {}

  InOrder observe(const Delivery& delivery, const MemberResult& result) override {
    items_[delivery.index] = pack(itemsOfMember(delivery, result));
    return {};
  }
  [[nodiscard]] std::string_view itemsOf(std::size_t member) const { return items_[member]; }

 private:
  std::vector<std::string> items_;
};

/// The page of all changes is its opening, a section for each member, and its ending. Its script gathers what is alike.
std::string_view changesOpening();
std::string_view changesEnding();

/// Empty if there are no `items`.
Bytes changesOf(const std::string& path, const std::string& page, const std::vector<ReviewItem>& items,
                const TextChange& change = {});

/// Calls `use` with each member of such a page, and its items that need an approval. Throws RunError.
void readItems(std::string_view page, const std::function<void(const std::string&, std::vector<ReviewItem>&)>& use);

}  // namespace cobfree

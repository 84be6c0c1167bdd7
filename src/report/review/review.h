#pragma once

#include <functional>

#include "portfolio/batch.h"
#include "portfolio/destination.h"
#include "report/review/approvals.h"

namespace cobfree {

// What a reviewer approves: each change but the header, each place of a warning or error, each conflict, and a reading
// that gives other words than standard cards would.

constexpr std::size_t kFingerprintSize = 20;

/// One item with all that the pages show of it. A note is listed too, but has no fingerprint.
struct ShownItem {
  const Edit* edit = nullptr;  ///< Set for a change.
  std::optional<Diagnostic> said = {};
  const ConflictPlace* conflict = nullptr;
  std::string fingerprint = {};  ///< Stands for its text, whatever its place and its numbers.
  Edition edition = Edition::Both;

  [[nodiscard]] ReviewItem item() const;
};

/// They point into both arguments.
std::vector<ShownItem> itemsOfMember(const Delivery& delivery, const MemberResult& result);

/// The warnings and errors that are about the run, each with its file.
std::vector<std::pair<std::string, ShownItem>> itemsOfRun(const Closing& closing);

/// The distinct ones of `items`, as one short text.
std::string pack(const std::vector<ShownItem>& items);
void forEachItem(std::string_view packed, const std::function<void(const ReviewItem&)>& use);

/// How far the items of a run are approved.
struct Review {
  struct Reviewer {
    std::size_t items = 0;
    std::string firstDate;
    std::string lastDate;
  };
  /// What somebody has said of one item.
  struct Decision {
    std::string path;
    std::string key;  ///< As `ReviewItem::key` has it.
    Signature signature;
  };

  const Approvals* approvals = nullptr;  ///< Null if the run was given none.
  std::size_t approved = 0;
  std::size_t unapproved = 0;  ///< With those that have an objection.
  /// Items without an approval that do not count yet, since all approvals are of release 1.2.0.
  std::size_t postponed = 0;
  std::vector<std::size_t> unapprovedOf;  ///< For each member.
  std::map<std::string, Reviewer> reviewers;
  std::vector<Decision> given;  ///< The approvals of the items that the pages show.
  std::vector<Decision> objections;
};

/// Gives the items of a member, as `pack` does.
using ItemsOf = std::function<std::string_view(std::size_t member)>;

Review reviewOf(const Portfolio& portfolio, const ItemsOf& itemsOf, const Closing& closing, const Approvals* approvals);

/// Gathers the items for a run that writes no report.
class ItemGatherer : public Observer {
 public:
  explicit ItemGatherer(const Portfolio& portfolio) : items_(portfolio.members.size()) {}

  InOrder observe(const Delivery& delivery, const MemberResult& result) override;
  [[nodiscard]] std::string_view itemsOf(std::size_t member) const { return items_[member]; }

 private:
  std::vector<std::string> items_;
};

}  // namespace cobfree

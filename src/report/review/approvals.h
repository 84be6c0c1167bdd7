#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

// The files of approvals and objections. docs/stored-files.md has their format.

struct Signature {
  std::string name;
  std::string date;         ///< YYYY-MM-DD
  std::string reason = {};  ///< Of an objection.

  auto operator<=>(const Signature&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Release 1.2.0 had fewer items, and some with other fingerprints.
enum class Edition : std::uint8_t { Both, First, Second };

/// A change, a diagnostic or a reading of some member.
struct ReviewItem {
  bool isRule = true;
  std::string_view name;  ///< Of the rule or code.
  std::string_view fingerprint;
  Edition edition = Edition::Both;

  /// `rule island`
  [[nodiscard]] std::string kind() const { return std::string(isRule ? "rule " : "code ").append(name); }
  [[nodiscard]] std::string key() const { return kind().append(" ").append(fingerprint); }
};

class Approvals {
 public:
  /// Adds the lines of `text`. Throws RunError, with the place in `file`, at one that is damaged.
  void read(std::string_view text, const std::string& file);
  /// The first approval of `item` itself, or else a standing one; null if there is none.
  [[nodiscard]] const Signature* find(std::string_view path, const ReviewItem& item) const;
  /// Those that their authors have not withdrawn. Each outweighs any approval.
  [[nodiscard]] std::vector<Signature> objectionsTo(std::string_view path, const ReviewItem& item) const;
  /// By `ReviewItem::kind`.
  [[nodiscard]] const std::map<std::string, Signature>& standing() const { return standing_; }
  /// Whether there are approvals, and release 1.2.0 has written them all. Then only its items count.
  [[nodiscard]] bool areOfFirstEdition() const { return hasFirstEdition_ && !hasSecondEdition_; }

 private:
  struct Decisions {
    std::optional<Signature> approval;
    std::set<Signature> objections;
    std::set<Signature> withdrawn;
  };
  [[nodiscard]] const Decisions* decisionsOn(std::string_view path, const ReviewItem& item) const;

  std::map<std::string, std::map<std::string, Decisions>, std::less<>> byPath_;
  std::map<std::string, Signature> standing_;
  bool hasFirstEdition_ = false;
  bool hasSecondEdition_ = false;
};

/// Reads a file, or all in a folder. Throws RunError.
Approvals loadApprovals(const std::string& path);

/// An objection if `signature` has a reason. An approval has the version of `edition`.
std::string formatDecision(std::string_view path, const ReviewItem& item, const Signature& signature, Edition edition);
std::string formatWithdrawal(std::string_view path, const ReviewItem& item, const Signature& objection);
std::string formatStandingApproval(const ReviewItem& item, const Signature& signature, Edition edition);

/// `text` with the `added` lines among its own, in order, so that the additions of two branches seldom meet.
std::string withLines(std::string_view text, const std::set<std::string>& added, const std::set<std::string>& removed);

}  // namespace cobfree

#pragma once

#include "report/review/items.h"

namespace cobfree {

// The files of approvals and objections. docs/developers/stored-files.md has their format.

struct Signature {
  std::string name;
  std::string date;         ///< YYYY-MM-DD
  std::string reason = {};  ///< Of an objection.

  auto operator<=>(const Signature&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// One line of such a file.
struct Ruling {
  std::string line;
  std::string kind;  ///< As an item has it.
  Fingerprint fingerprint;
  Signature signature;
};

/// What has been said of one item.
struct Stance {
  const Ruling* approval = nullptr;
  std::vector<const Ruling*> objections;  ///< Each outweighs any approval.
};

class Approvals {
 public:
  /// Adds the lines of `text`. Throws RunError, with the place in `file`, at one that is damaged.
  void read(std::string_view text, const std::string& file);

  /// One for each of `items`, which are all those of the member.
  [[nodiscard]] std::vector<Stance> judge(std::string_view path, const std::vector<ReviewItem>& items) const;

  /// By their kinds.
  [[nodiscard]] const std::map<std::string, Ruling>& standing() const { return standing_; }
  /// The lines of all objections and withdrawals.
  [[nodiscard]] const std::set<std::string>& disputes() const { return disputes_; }

 private:
  struct Rulings {
    std::multimap<std::string, Ruling> approvals;  ///< By kind and text.
    std::vector<Ruling> objections;

    [[nodiscard]] const Ruling* approvalOf(const std::string& kind, const Fingerprint& item) const;
  };

  std::map<std::string, Rulings, std::less<>> byPath_;
  std::map<std::string, Ruling> standing_;
  std::set<std::string> disputes_;
};

/// Reads a file, or all in a folder. Throws RunError.
Approvals loadApprovals(const std::string& path);

/// An objection if `signature` has a reason, and a standing approval if `path` is empty.
std::string formatRuling(std::string_view path, const ReviewItem& item, const Signature& signature);
std::string withdrawalOf(const Ruling& objection);

/// `text` with the `added` lines among its own, in order, so that the additions of two branches seldom meet.
std::string withLines(std::string_view text, const std::set<std::string>& added);

}  // namespace cobfree

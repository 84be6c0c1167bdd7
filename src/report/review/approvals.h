#pragma once

#include "portfolio/destination.h"

namespace cobfree {

/// What a reviewer approves: each change but the header, each place of a warning or error, each conflict, and a reading
/// that gives other words than standard cards would. A note is listed too, but has no fingerprint.
struct ReviewItem {
  std::string kind;  ///< `rule island`, `code missing-period` or `note dialect`
  std::string fingerprint = {};
  std::size_t line = 0;
  // What the pages show of it. A change has the first, and all others the second.
  const Edit* edit = nullptr;
  std::optional<Diagnostic> said = {};
  const ConflictPlace* conflict = nullptr;

  [[nodiscard]] std::string_view name() const { return from(kind, kind.find(' ') + 1); }
};

/// The parts of a fingerprint, which periods join. A change has only the first two, and releases before 2.0.0 wrote
/// only the first. Line numbers are in none.
struct Fingerprint {
  static constexpr std::size_t kTextSize = 20;
  static constexpr std::size_t kHashSize = 8;

  explicit Fingerprint(std::string_view joined);

  /// What release 1.3.0 had for the item. It told like places apart by their order alone.
  [[nodiscard]] std::string former() const;

  std::string text;   ///< All that the reviewer saw. Places that have the same are alike.
  std::string words;  ///< Hashes of the same without its layout. One that two items share makes them the same change.
  std::string place;  ///< The lines around it.
  std::size_t number = 0;  ///< Among the like places of its member, from 1.
  std::size_t count = 0;   ///< Of those.
};

/// They point into both arguments.
std::vector<ReviewItem> itemsOfMember(const Delivery& delivery, const MemberResult& result);

/// The warnings and errors that are about the run, by their files.
std::map<std::string, std::vector<ReviewItem>> itemsOfRun(const Closing& closing);

/// The distinct ones of `items` that need an approval, without what the pages show, as one text.
std::string pack(const std::vector<ReviewItem>& items);
std::vector<ReviewItem> unpack(std::string_view packed);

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

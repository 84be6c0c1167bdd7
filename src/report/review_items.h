#pragma once

#include <functional>

#include "portfolio/destination.h"
#include "report/approvals.h"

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

}  // namespace cobfree

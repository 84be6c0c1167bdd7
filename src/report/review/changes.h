#pragma once

#include <functional>

#include "report/review/review.h"

namespace cobfree {

/// The page of all changes is its opening, a section for each member, and its ending. Its script gathers what is alike.
std::string_view changesOpening();
std::string_view changesEnding();

/// Empty if there are no `items`. `conversion` is null for those about the run.
Bytes changesOf(const std::string& path, const std::string& page, const std::vector<ShownItem>& items,
                const Conversion* conversion);

/// An item on such a page.
struct ListedItem {
  const std::string& path;
  ReviewItem item;
  std::size_t line = 0;
};

/// Release 1.2.0 wrote the first.
Edition editionOf(std::string_view page);

/// Calls `use` for each item to approve. Throws RunError.
void readItems(std::string_view page, const std::function<void(const ListedItem&)>& use);

}  // namespace cobfree

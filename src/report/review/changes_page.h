#pragma once

#include "report/review/items.h"

namespace cobfree {

/// The page of all changes is its opening, a section for each member, and its ending. Its script gathers what is alike.
std::string_view changesOpening();
std::string_view changesEnding();

/// Empty if there are no `items`.
Bytes changesOf(const std::string& path, const std::string& page, const std::vector<ReviewItem>& items,
                const TextChange& change = {});

/// Calls `use` with each member of such a page, and its items that need an approval. Throws RunError.
void readItems(std::string_view page, const std::function<void(const std::string&, std::vector<ReviewItem>&)>& use);

}  // namespace cobfree

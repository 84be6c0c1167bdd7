#pragma once

#include "portfolio/book_index.h"

namespace cobfree {

/// All members in groups, each member in a later group than the books that it copies. Of books that copy each other,
/// one comes first.
std::vector<std::vector<std::size_t>> booksFirst(const Portfolio& portfolio, BookIndex& books);

}  // namespace cobfree

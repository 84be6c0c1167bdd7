#pragma once

#include <cstddef>

// Small pages cost a fault for each 4 KiB. That is a seventh of a short run, and most of a large member's time.
namespace cobfree {

/// `malloc`, with large pages under a large block. Null if there is no memory.
void* allocate(std::size_t size) noexcept;

/// Asks for large pages under the small blocks that this thread will use next.
void preferLargePages();

}  // namespace cobfree

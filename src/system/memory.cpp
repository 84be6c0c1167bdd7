#include "system/memory.h"

#include <sys/mman.h>
#include <memory>

namespace cobfree {

void preferLargePages() {
  constexpr std::size_t kPage = std::size_t{2} << 20;
  constexpr std::size_t kSize = 7 * kPage;
  const std::unique_ptr<char[]> memory(new (std::nothrow) char[kSize]);
  void* start = memory.get();
  std::size_t size = kSize;
  if (memory && std::align(kPage, kPage, start, size) != nullptr) ::madvise(start, size - size % kPage, MADV_HUGEPAGE);
}

}  // namespace cobfree

#include <cstdlib>

#include "support/invariants.h"

/// Any member is refused, or verified and stable.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string_view bytes(data, size);
  const std::string fault = cobfree::test::brokenPromise(bytes, cobfree::test::setsFor(bytes), false);
  if (fault.empty()) return 0;
  fmt::print(stderr, "{}\n", fault);
  std::abort();
}

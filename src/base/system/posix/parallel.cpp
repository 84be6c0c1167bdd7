#include "base/system/parallel.h"

#include <sched.h>

#include <algorithm>
#include <thread>

namespace cobfree {

unsigned processorCount() {
  static const unsigned count = [] {
    cpu_set_t allowed;
    const unsigned all = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0
                             ? static_cast<unsigned>(CPU_COUNT(&allowed))
                             : std::thread::hardware_concurrency();
    return std::max(1U, std::min(all, processorQuota("/").value_or(all)));
  }();
  return count;
}

}  // namespace cobfree

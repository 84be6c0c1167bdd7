#include "base/system/parallel.h"

#include <algorithm>
#include <bit>

#include "base/system/windows/calls.h"

namespace cobfree {

unsigned processorCount() {
  DWORD_PTR allowed = 0;
  DWORD_PTR all = 0;
  ::GetProcessAffinityMask(::GetCurrentProcess(), &allowed, &all);
  // There is no mask if the process spans several groups of 64.
  return allowed != 0 ? static_cast<unsigned>(std::popcount(allowed))
                      : std::max<unsigned>(1, ::GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

}  // namespace cobfree

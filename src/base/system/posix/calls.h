#pragma once

#include <cerrno>
#include <system_error>

#include "base/system/files.h"

namespace cobfree {

[[noreturn]] inline void throwSystemError() { throw std::system_error(errno, std::generic_category()); }

/// Makes a call to the system, again if a signal interrupts it, and throws if it fails.
template <typename Call>
auto checked(Call call) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) throwSystemError();
  }
}

inline int descriptorOf(const File& file) { return static_cast<int>(file.handle()); }

}  // namespace cobfree

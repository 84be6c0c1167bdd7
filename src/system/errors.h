#pragma once

#include <cerrno>
#include <stdexcept>
#include <system_error>

namespace cobfree {

/// The run cannot be done: exit status 2.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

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

}  // namespace cobfree

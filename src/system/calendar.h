#pragma once

#include <string>

namespace cobfree {

/// The local date, as YYYY-MM-DD.
std::string today();

}  // namespace cobfree

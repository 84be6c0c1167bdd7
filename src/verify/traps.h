#pragma once

#include "verify/verify.h"

namespace cobfree {

/// The first line of `converted` that the profile's compiler would not read as the standard does.
std::optional<Difference> findTrap(const Source& converted, const Settings& settings);

}  // namespace cobfree

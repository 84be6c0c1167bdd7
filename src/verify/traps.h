#pragma once

#include "verify/verify.h"

namespace cobfree {

/// The first line of `converted` that the profile's compiler would not read as the standard does.
std::optional<Difference> findTrap(const Source& converted, const Settings& settings);

/// Why a compiler that starts in fixed form would not get to the free form of `source`; empty if it would, or if the
/// build passes a flag.
std::string_view whyUnannounced(const Source& source, const Settings& settings);

}  // namespace cobfree

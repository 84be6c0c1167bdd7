#pragma once

#include <string_view>

namespace cobfree {

/// Whether a CALL of `name` means a routine that comes with a compiler's runtime or with the host's subsystems, so that
/// no portfolio has its source.
bool isRuntimeRoutine(std::string_view name);

}  // namespace cobfree

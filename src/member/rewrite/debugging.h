#pragma once

#include "member/rewrite/rewrite.h"

namespace cobfree {

/// How the debugging line `index` is written; null if it becomes plain code, since WITH DEBUGGING MODE made it live.
/// It is an error if the profile's style could switch off a line that is live.
std::optional<DebuggingStyle> debuggingStyleOf(const Source& source, std::size_t index, const Settings& settings,
                                               Neighbours& neighbours, Diagnostics& diagnostics);

}  // namespace cobfree

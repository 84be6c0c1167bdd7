#pragma once

#include "member/member.h"
#include "system/disk.h"

namespace cobfree {

/// With `startOnly`, any file of some size counts as too large. Throws std::system_error.
Content load(const Member& member, bool startOnly = false);

}  // namespace cobfree

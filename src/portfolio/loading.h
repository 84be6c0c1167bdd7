#pragma once

#include "member/member.h"
#include "system/disk.h"

namespace cobfree {

/// Throws std::system_error.
Content load(const Member& member);

}  // namespace cobfree

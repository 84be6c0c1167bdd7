#pragma once

#include <functional>

#include "member/member.h"
#include "system/disk.h"

namespace cobfree {

/// With `startOnly`, any file of some size counts as too large. `reserve` is told the bytes that are about to be read.
/// Throws std::system_error.
Content load(const Member& member, bool startOnly = false, const std::function<void(std::size_t)>& reserve = {});

}  // namespace cobfree

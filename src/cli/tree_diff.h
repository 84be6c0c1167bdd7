#pragma once

#include <functional>
#include <string>

#include "portfolio/library.h"

namespace cobfree {

/// How two namesakes differ.
struct MemberDiff : MemberPair {
  std::string hunks;                  ///< Empty for files that are no text.
  std::array<Diagnostics, 2> errors;  ///< Why a side is compared line by line.
};

/// Calls `show` for each member that differs, in the order of the paths; with `singlePair`, for the trees' only
/// members.
void diffTrees(ReadTree& old, ReadTree& now, bool singlePair, const std::function<void(const MemberDiff&)>& show);

}  // namespace cobfree

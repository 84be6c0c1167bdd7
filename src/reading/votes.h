#pragma once

#include <span>

#include "format/reference_format.h"

namespace cobfree {

/// The answers that `reading` gives to the questions in which it differs from `other`.
Votes votesFor(const Reading& reading, const Reading& other);

inline Votes votesForWideMargin() { return votesFor({.rightMargin = kUsualWideMargin}, {}); }

/// The answers on which the members of a folder agree: at least four of those that have one, and nine in ten.
Votes consensusOf(std::span<const Votes> members);

}  // namespace cobfree

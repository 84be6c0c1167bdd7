#pragma once

#include <span>

#include "reading/trial.h"

namespace cobfree {

/// The answers that `reading` gives to the questions in which it differs from `other`.
Votes votesFor(const Reading& reading, const Reading& other);

inline Votes votesForWideMargin() { return votesFor({.storage = {}, .rightMargin = kUsualWideMargin}, {}); }

/// What a member that is read as in `trial` shows its folder of the compiler. It made less sense as `beaten`, and
/// `votes` are those against its other rivals.
Votes votesOf(const Trial& trial, const Reading& beaten, Votes votes);

/// The answers on which the members of a folder agree: at least four of those that have one, and nine in ten.
Votes consensusOf(std::span<const Votes> members);

/// What holds for each of `folders`, given the votes of its members. That is their consensus. A folder in which no
/// member speaks against a wide margin also has that, if the folders agree on it as the members of one would.
std::vector<Votes> answersOfFolders(std::span<const std::vector<Votes>> folders);

}  // namespace cobfree

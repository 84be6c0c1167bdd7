#pragma once

#include "compare/diff.h"

namespace cobfree {

/// The section of a git patch; empty if nothing changes.
Bytes patchOf(std::string_view path, const TextChange& change);

/// `side` and `path` as git writes them: in C quotes if the path has anything unusual.
std::string gitPath(std::string_view side, std::string_view path);

/// `patch` in colour, with nothing left in it that could steer a terminal.
std::string colourPatch(std::string_view patch);

}  // namespace cobfree

#pragma once

#include "member/conversion.h"

namespace cobfree {

/// Whether the member's own bytes can be patched into the result's. If not, its diff is of the decoded text.
bool isPatchable(const Member& member, const Conversion& conversion);

/// The section of a git patch for a converted member.
Bytes patchOf(const Member& member, std::string_view originalBytes, const Conversion& conversion);

/// The same for a formatted member, in which lines correspond one to one but for the `joined` ones. It has the changed
/// lines and a few around them.
std::string patchOfBlanks(const Member& member, std::string_view bytes, const Source& source, std::string_view newBytes,
                          const Source& result, const std::vector<Edit>& joined);

/// `side` and `path` as git writes them: in C quotes if the path has anything unusual.
std::string gitPath(std::string_view side, std::string_view path);

/// `patch` in colour, with nothing left in it that could steer a terminal.
std::string colourPatch(std::string_view patch);

}  // namespace cobfree

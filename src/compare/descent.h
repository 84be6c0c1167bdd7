#pragma once

#include <string_view>

#include "member/member.h"

namespace cobfree {

/// Whether `result` is what some release made of `original`, with no edit since. It is for backups of release 1.0.0,
/// which did not note that, and which read some members in another way.
bool isResultOf(std::string_view result, std::string_view original, const Member& member);

/// Whether `bytes` open with a SOURCE directive for free form, as results do.
bool looksConverted(std::string_view bytes, const Member& member);

/// How many rows of the two texts differ; npos if one cannot be read.
std::size_t distanceBetween(std::string_view one, std::string_view other, const Member& member);

/// How much of the words of `original` a text still has, in percent, whatever their letter case.
unsigned resemblanceTo(std::string_view original, std::string_view text);

}  // namespace cobfree

#pragma once

#include "report/review/review.h"

namespace cobfree {

/// The file name of a member's page. It follows from the path alone, so links stay good from night to night.
std::string pageNameOf(std::string_view path);

/// Whether there is any text to show.
bool hasPage(const Conversion& conversion);

/// The member's status or, if its result is not what lies in OUT, what does.
std::string_view shownStatus(const MemberResult& result);

/// The page holds the two texts and the edits; its script lays them side by side.
Bytes memberPage(const Member& member, const Conversion& conversion, const Outcome& outcome,
                 const std::vector<ShownItem>& items);

}  // namespace cobfree

#pragma once

#include "report/documents.h"

namespace cobfree {

// What holds for one run only. A member's page may be that of an earlier run, so all pages load these scripts.

/// Who has approved what, and who objects.
std::string approvedScript(const Review& review);

/// Which portfolio and run this is, and what became of each output that is not its member's result.
std::string runScript(const Run& run, const std::vector<ReportRow>& rows, Digest sources);

}  // namespace cobfree

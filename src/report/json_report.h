#pragma once

#include "report/markup.h"
#include "report/summary.h"

namespace cobfree {

/// The fields of report.json before `members`.
Json reportHead(const Run& run);

}  // namespace cobfree

#pragma once

#include <functional>

#include "report/summary.h"
#include "store/caches.h"

// The documents that describe a whole run. Each is handed out in parts, so that none is in memory whole.
namespace cobfree {

constexpr int kReportVersion = 1;

void writeJsonReport(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);
void writeSheet(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);
void writeOverview(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);

}  // namespace cobfree

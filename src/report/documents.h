#pragma once

#include <functional>

#include "report/summary.h"
#include "store/spliced_file.h"

// The documents that describe a whole run. Each is handed out in parts, so that none is in memory whole.
namespace cobfree {

/// What a report shows of a member that has left memory.
struct Evidence {
  std::string inputSha256;  ///< Empty if the file was not loaded.
  std::string outputSha256;
  bool hasPage = false;
  bool decoded = false;  ///< Its diff is in decoded.diff.
};

/// What a report keeps of a member for the next one.
struct ReportRow {
  Digest key;  ///< Of its path, its source and its settings. Zero if the row is of this run alone.
  Record record;
  Evidence evidence;
  Section patch;
  Section changes;
  std::string items;  ///< What it has to approve.
};

constexpr int kReportVersion = 1;

void writeJsonReport(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);
void writeSheet(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);
void writeOverview(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink);

}  // namespace cobfree

#pragma once

#include <functional>

#include "report/summary.h"

// The documents that describe a whole run. Each is handed out in parts, so that none is in memory whole.
namespace cobfree {

constexpr int kReportVersion = 1;

/// What the reports keep of a member that has left memory.
struct Evidence {
  std::string inputSha256;  ///< Empty if the file was not loaded.
  std::string outputSha256;
  bool hasPage = false;
  bool decoded = false;  ///< Its diff is in decoded.diff.
};

using Sink = std::function<void(std::string_view)>;

void writeJsonReport(const Run& run, const std::vector<Evidence>& evidence, const Sink& sink);
void writeSarif(const Run& run, const Sink& sink);
void writeOverview(const Run& run, const std::vector<Evidence>& evidence, const Sink& sink);

}  // namespace cobfree

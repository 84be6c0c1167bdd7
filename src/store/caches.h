#pragma once

#include <map>
#include <string>

#include "store/manifest.h"

namespace cobfree {

// The files under `.cobfree` that only spare work. They are empty if they cannot be read.

/// Says for which portfolio all the records of a folder hold together.
struct Seal {
  Digest files;
  Digest sources;  ///< Zero if they do not.

  bool operator==(const Seal&) const = default;
};

std::string formatSeal(const Seal& seal);
Seal parseSeal(std::string_view text);

/// What a compiler said, by a digest of all that it was shown.
using StoredOpinions = std::map<std::string, Diagnostics, std::less<>>;

std::string formatOpinions(const StoredOpinions& opinions);
StoredOpinions parseOpinions(std::string_view text);

/// What a report shows of a member that has left memory.
struct Evidence {
  std::string inputSha256;  ///< Empty if the file was not loaded.
  std::string outputSha256;
  bool hasPage = false;
  bool decoded = false;  ///< Its diff is in decoded.diff.
};

/// Where a member stands in one of the files that all share.
struct Section {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// What a report keeps of a member for the next one.
struct ReportRow {
  Provenance made;
  Evidence evidence;
  Section patch;
  Section changes;
  std::string items;  ///< What it has to approve.
};

struct ReportRows {
  Seal seal;
  std::map<std::string, ReportRow, std::less<>> byPath;
};

void writeReportRows(const ReportRows& rows, const Sink& sink);
ReportRows parseReportRows(std::string_view text);

}  // namespace cobfree

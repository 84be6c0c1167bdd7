#include "portfolio/own_files.h"

#include <array>

#include "system/whole_files.h"
#include "text/paths.h"

namespace cobfree {
namespace {

using Sign = std::pair<std::string_view, std::string_view>;
constexpr std::array kSigns{Sign("report.json", "\"program\": {\n    \"name\": \"cobfree\""),
                            Sign("report.sarif", R"({"driver":{"name":"cobfree")"),
                            Sign("index.html", "<title>cobfree report</title>"),
                            Sign("changes.html", "<title>cobfree: all changes</title>"),
                            Sign("report.css", "--indicator: #"),
                            Sign("page.js", "/* exported byId, dataOf"),
                            Sign("overview.js", "/* global byId, dataOf"),
                            Sign("member.js", "/* global byId, dataOf"),
                            Sign("changes.js", "/* global byId, dataOf")};

bool startHas(const std::string& file, std::string_view sign) {
  constexpr std::size_t kStartSize = 8192;
  try {
    return statusOf(file).value_or(FileStatus()).kind == FileKind::Regular &&
           contains(File::open(file).read(0, kStartSize).view(), sign);
  } catch (const std::system_error&) {
    return false;
  }
}

}  // namespace

bool isNeverAMember(std::string_view name) {
  return name == kStateFolder || name == ".git" || name.starts_with(PendingFile::kPrefix);
}

bool isReportFile(const std::string& folder, std::string_view path) {
  if (folderOf(path) == "members")
    return path.ends_with(".html") && startHas(below(folder, path), R"(<link rel="stylesheet" href="../report.css">)");
  if (path == "review.patch" || path == "decoded.diff") return holdsReport(folder);
  const auto* const sign = std::ranges::find(kSigns, path, &Sign::first);
  return sign != kSigns.end() && startHas(below(folder, path), sign->second);
}

bool holdsReport(const std::string& folder) { return isReportFile(folder, "report.json"); }

}  // namespace cobfree

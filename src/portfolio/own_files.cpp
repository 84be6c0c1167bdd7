
#include "portfolio/walk.h"

namespace cobfree {
namespace {

using Sign = std::pair<std::string_view, std::string_view>;
constexpr std::array kSigns{Sign("report.json", "\"program\": {\n    \"name\": \"cobfree\""),
                            Sign("report.sarif", R"({"driver":{"name":"cobfree")"),
                            Sign("index.html", "<title>cobfree report</title>"),
                            Sign("changes.html", "<title>cobfree: all changes</title>")};
/// The other files that reports have had.
constexpr auto kReportFiles = std::to_array<std::string_view>(
    {"review.patch", "decoded.diff", "sheet.html", "merges.html", "report.css", "approved.js", "run.js", "page.js",
     "address.js", "overview.js", "member.js", "outputs.js", "merges.js", "changes.js", "review_cards.js",
     "review_model.js", "decisions.js"});

bool startHas(const std::string& file, std::string_view sign) {
  constexpr std::size_t kStartSize = 8192;
  try {
    return statusAt(file).kind == FileKind::Regular && contains(File::open(file).read(0, kStartSize).view(), sign);
  } catch (const std::system_error&) {
    return false;
  }
}

}  // namespace

bool isNeverAMember(std::string_view name) {
  constexpr auto kVersionControl = std::to_array<std::string_view>(
      {".git",   ".svn",      "_svn",   ".hg",       ".bzr",    "_darcs",    ".jj",      ".pijul",
       ".sl",    "_MTN",      "{arch}", ".arch-ids", ".repo",   ".fslckout", "_FOSSIL_", ".plastic",
       ".jazz5", ".jazzShed", ".tf",    "$tf",       ".p4root", ".bk"});
  constexpr auto kSnapshots =
      std::to_array<std::string_view>({".snapshot", "~snapshot", "#snapshot", ".snapshots", ".snap", ".zfs", ".ckpt",
                                       "#recycle", "$RECYCLE.BIN", "System Volume Information"});
  return name == kStateFolder || name.starts_with(kTemporaryPrefix) || isOneOf(name, kVersionControl) ||
         isOneOf(name, kSnapshots);
}

std::vector<std::string> filesOfTree(const std::string& folder) { return filesBelow(folder, {}, isNeverAMember); }

bool isOldVersionControl(const std::string& folder) {
  const std::string_view name = fileNameOf(folder);
  if (name != "CVS" && name != "RCS" && name != "SCCS") return false;
  return std::ranges::any_of(filesBelow(folder), [&](std::string_view file) {
    return name == "CVS" ? file == "Entries" : name == "RCS" ? file.ends_with(",v") : file.starts_with("s.");
  });
}

bool liesWhereNoWalkGoes(const std::string& folder, std::string_view path) {
  for (; !path.empty(); path = folderOf(path)) {
    if (isNeverAMember(fileNameOf(path)) || isOldVersionControl(below(folder, path))) return true;
  }
  return false;
}

bool isReportFile(const std::string& folder, std::string_view path) {
  if (folderOf(path) == "members")
    return path.ends_with(".html") && startHas(below(folder, path), R"(<link rel="stylesheet" href="../report.css">)");
  if (std::ranges::count(kReportFiles, path) > 0) return holdsReport(folder);
  const auto* const sign = std::ranges::find(kSigns, path, &Sign::first);
  return sign != kSigns.end() && startHas(below(folder, path), sign->second);
}

bool holdsReport(const std::string& folder) { return isReportFile(folder, "report.json"); }

}  // namespace cobfree

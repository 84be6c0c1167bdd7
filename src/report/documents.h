#pragma once

#include <functional>

#include "output/staged_tree.h"
#include "report/markup.h"
#include "report/summary.h"

namespace cobfree {

// The documents that describe a whole run. Each is handed out in parts, so that none is in memory whole.
using Sink = std::function<void(std::string_view)>;

/// What a report shows of a member that has left memory.
struct Evidence {
  std::string inputSha256;  ///< Empty if the file was not loaded.
  std::string outputSha256;
  bool hasPage = false;
  bool hasDiff = false;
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

/// The file name of a member's page. It follows from the path alone, so links stay good from night to night.
std::string pageNameOf(std::string_view path);

/// The page holds the two texts and the edits; its script lays them side by side.
Bytes memberPage(const std::string& path, const TextChange& change, const MemberResult& result,
                 const std::vector<ReviewItem>& items);

/// The fields of report.json before `members`.
Json reportHead(const Run& run);

/// The items of a JSON array, one for each member. `appendRow` is given a member's index, on several threads.
void writeRows(const Run& run, const Sink& sink, const std::function<void(std::size_t, Bytes&)>& appendRow);

// What holds for one run only. A member's page may be that of an earlier run, so all pages load these scripts.

/// What the run knows of approvals and objections.
std::string approvedScript(const Review& review);

/// Which portfolio and run this is, and what became of each output that is not its member's result.
std::string runScript(const Run& run, const std::vector<ReportRow>& rows, Digest sources);

struct SarifFile {
  std::string path;
  Diagnostics diagnostics;
};

/// Names members as code scanning does: from the top of their repository, if they lie in one.
class RepositoryPaths {
 public:
  explicit RepositoryPaths(const Portfolio& portfolio);
  [[nodiscard]] std::string of(const Member& member) const;

 private:
  const Portfolio& portfolio_;
  std::vector<std::optional<std::string>> ways_;  ///< To each source.
};

void writeSarif(const std::vector<SarifFile>& files, const Sink& sink);

/// Writes what `--report` asks for: pages and patches as the members pass, the rest at the end. The earlier report
/// stays until then, and lends what still holds. Throws RunError.
class ReportFolder : public Observer {
 public:
  ReportFolder(const std::string& folder, bool force, const Portfolio& portfolio, const ConversionOptions& options,
               Disk& disk);

  /// To be called when the options are final, before the first member.
  Observer& begin();
  InOrder observe(const Delivery& delivery, const MemberResult& result) override;
  Recall recall(std::size_t index) override;
  InOrder reuse(std::size_t index) override;
  [[nodiscard]] std::string_view itemsOf(std::size_t member) const { return rows_[member].items; }
  StagedTree::Remarks finish(const Run& run);

  [[nodiscard]] OutputTree& tree() { return tree_; }

 private:
  SplicedFile& patchFileOf(std::size_t index) { return rows_[index].evidence.decoded ? decodedDiff_ : patch_; }
  [[nodiscard]] std::string pageOf(std::size_t index) const;
  void writeDocument(const std::string& name, const std::function<void(const Sink&)>& write);
  [[nodiscard]] Digest keyOf(const Member& member, Digest source) const;
  void fillCache();
  /// Runs `action`, and words a failure of the file system.
  void guarded(const std::function<void()>& action) const;

  std::string folder_;
  const Portfolio& portfolio_;
  SettingsHash settingsHash_;
  OutputTree tree_;
  StagedTree staged_;
  SplicedFile patch_, decodedDiff_, changes_;
  Cache& cache_;
  bool filesAreKnown_ = false;  ///< The sections of the cache were noted for the very files that are there.
  Digest whole_;
  bool unchanged_ = false;
  std::vector<ReportRow> rows_;
};

}  // namespace cobfree

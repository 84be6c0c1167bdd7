#pragma once

#include "report/documents.h"

namespace cobfree {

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

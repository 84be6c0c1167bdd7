#pragma once

#include <optional>

#include "report/documents.h"

namespace cobfree {

/// Writes what `--report` asks for: pages and patches as the members pass, the rest at the end. Throws RunError.
class ReportFolder : public Observer {
 public:
  ReportFolder(std::string folder, const Portfolio& portfolio, Disk& disk);

  InOrder observe(const Delivery& delivery, const MemberResult& result) override;
  void finish(const Run& run);

 private:
  void clearEarlierReport() const;
  void writeDocument(std::string_view name, const std::function<void(const Sink&)>& write);
  /// Runs `action`, and words a failure of the file system.
  void guarded(const std::function<void()>& action) const;

  std::string folder_;
  const Portfolio& portfolio_;
  Disk& disk_;
  File lock_;
  std::vector<Evidence> evidence_;
  std::optional<PendingFile> patch_;
  std::optional<PendingFile> decodedDiff_;
};

}  // namespace cobfree

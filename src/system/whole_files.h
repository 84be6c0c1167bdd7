#pragma once

#include "system/disk.h"

// Files that appear under their names whole, or not at all.
namespace cobfree {

/// One that is written under a temporary name beside its place.
class PendingFile {
 public:
  static constexpr std::string_view kPrefix = ".cobfree-tmp-";

  PendingFile(Disk& disk, std::string path, unsigned mode);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] const File& file() const { return file_; }
  void write(std::string_view bytes) { disk_.write(file_, bytes); }
  /// If it throws, the old file is still in its place. If `durable`, the content is on the disk before it has the name.
  void commit(bool durable = false);

 private:
  Disk& disk_;
  std::string path_;
  std::string temporary_;
  File file_;
};

/// Puts what `fill` writes at `path`. If nothing is expected there, the file needs no temporary name, which spares most
/// of the work on its folder. Where the system will not have that, `fill` may be called a second time.
FileStatus writeWhole(Disk& disk, const std::string& path, unsigned mode, bool isNew,
                      const std::function<void(const File&)>& fill);

}  // namespace cobfree

#include "base/system/file_lock.h"

#include <thread>

#include "base/system/files.h"
#include "base/system/places.h"
#include "base/text/characters.h"
#include "base/text/paths.h"

namespace cobfree {

FileLock::FileLock(const std::string& path) {
  constexpr auto kPause = std::chrono::milliseconds(20);
  constexpr int kMostPauses = 3000;
  constexpr int kMostFailures = 25;
  const std::string real = realPath(path);
  path_ = below(folderOf(real), fmt::format(".{}.lock", fileNameOf(real)));
  disk_.makeFolders(std::string(folderOf(real)));
  for (int pauses = 0, failures = 0; pauses < kMostPauses; ++pauses) {
    try {
      if (tryToTake()) return;
    } catch (const std::system_error&) {
      // Windows refuses to open a file that is being removed.
      if (++failures == kMostFailures) throw;
    }
    file_ = File();
    std::this_thread::sleep_for(kPause);
  }
  throw RunError(
      fmt::format("another run of cobfree is still changing {}. Try again when it has ended", printable(path)));
}

bool FileLock::tryToTake() {
  file_ = disk_.openLog(path_);
  bool taken = true;
  disk_.ifOffered("lock files", [&] { taken = disk_.lock(file_, Sharing::Alone); });
  // The last holder may have removed it since it was opened.
  const FileStatus status = file_.status();
  return taken && identityOf(path_) == FileIdentity(status.device, status.inode);
}

FileLock::~FileLock() {
  try {
    disk_.remove(path_);
  } catch (const std::exception&) {
    return;  // The next run takes it over.
  }
}

}  // namespace cobfree

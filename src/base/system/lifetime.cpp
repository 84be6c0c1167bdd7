#include "base/system/lifetime.h"

#include <ctime>
#include <shared_mutex>
#include <thread>

#include "base/system/native.h"
#include "base/text/characters.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

constexpr std::string_view kScratchPrefix = "cobfree-";
constexpr std::string_view kScratchMark = "made-by-cobfree";

struct Leftovers {
  std::recursive_mutex mutex;
  Disk disk;
  std::shared_mutex creating;  ///< Shared by the threads that are making one of `files`.
  std::set<std::string> files;
  std::set<Handle> groups;
  std::map<std::string, File> folders;  ///< Each with its claim, which Windows wants closed before the folder goes.
};

/// It is never destroyed, since the thread that awaits an interrupt outlives `main`.
Leftovers& leftovers() {
  static Leftovers& all = *new Leftovers;
  return all;
}

void removeAll(Disk& disk, const std::string& path) {
  if (statusAt(path).kind != FileKind::Folder) return disk.remove(path);
  for (const auto& [name, kind] : listFolder(path)) removeAll(disk, below(path, name));
  disk.removeFolder(path);
}

/// A child that is being killed may still add files or hold them, so it is tried until the folder is gone.
void removeTree(const std::string& folder) {
  constexpr int kAttempts = 10;
  for (int attempt = 0; attempt < kAttempts && isFolder(folder); ++attempt) {
    try {
      removeAll(leftovers().disk, folder);
    } catch (const std::system_error&) {
      continue;
    }
  }
}

/// It clears up after a failure or an interrupt, which is the one to report.
void discard(Disk& disk, const std::string& path) noexcept {
  try {
    disk.remove(path);
  } catch (const std::exception&) {
    return;
  }
}

void removeAbandoned(const std::string& base) {
  try {
    for (const auto& [name, kind] : listFolder(base)) {
      if (name.starts_with(kScratchPrefix) && isAbandoned(below(base, name), kScratchMark))
        removeTree(below(base, name));
    }
  } catch (const std::system_error&) {
    return;  // Another run has just removed it, or making the new folder will say what is wrong.
  }
}

}  // namespace

void clearUpForExit() {
  leftovers().mutex.lock();  // For good: nothing new may start.
  leftovers().creating.lock();
  for (const std::string& file : leftovers().files) discard(leftovers().disk, file);
  for (const Handle group : leftovers().groups) killGroup(group);
  for (auto& [folder, claim] : leftovers().folders) {
    claim = File();
    removeTree(folder);
  }
}

Uninterrupted::Uninterrupted() : lock_(leftovers().mutex) {}

WatchedGroup::WatchedGroup(Handle group) : group_(group) {
  const Uninterrupted hold;
  leftovers().groups.insert(group);
}

WatchedGroup::~WatchedGroup() {
  const Uninterrupted hold;
  leftovers().groups.erase(group_);
}

TemporaryFile::TemporaryFile(Disk& disk, std::string path) : disk_(disk), path_(std::move(path)) {
  const Uninterrupted hold;
  leftovers().files.insert(path_);
}

File TemporaryFile::create(unsigned mode) {
  const std::shared_lock lock(leftovers().creating);
  File file = disk_.create(path_, mode);
  exists_ = true;
  return file;
}

TemporaryFile::~TemporaryFile() {
  if (exists_) discard(disk_, path_);
  const Uninterrupted hold;
  leftovers().files.erase(path_);
}

ScratchFolder::ScratchFolder() {
  const std::string chosen = environment("TMPDIR");
  const std::string base = realPath(chosen.empty() ? temporaryFolder() : pathFrom(chosen));
  removeAbandoned(base);
  const Uninterrupted hold;
  const std::optional<std::string> made = makePrivateFolder(below(base, kScratchPrefix));
  if (!made) throw RunError("cannot make a scratch folder for the compiler; set TMPDIR");
  path_ = *made;
  leftovers().folders.emplace(path_, claimFolder(path_, kScratchMark));
}

ScratchFolder::~ScratchFolder() {
  const Uninterrupted hold;
  leftovers().folders.erase(path_);
  removeTree(path_);
}

std::string today() {
  const std::time_t now = std::time(nullptr);
  const std::tm date = *std::localtime(&now);  // NOLINT(concurrency-mt-unsafe): only the main thread asks.
  return fmt::format("{:04}-{:02}-{:02}", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
}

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

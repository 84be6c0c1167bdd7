#include "base/system/lifetime.h"

#include <fmt/format.h>

#include <ctime>
#include <map>
#include <set>
#include <shared_mutex>

#include "base/system/disk.h"
#include "base/system/native.h"
#include "base/system/places.h"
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
  if (statusOf(path).value_or(FileStatus()).kind != FileKind::Folder) return disk.remove(path);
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

}  // namespace cobfree

#include "store/output_tree.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/filesystem.hpp>
#include <system_error>

#include "portfolio/walk.h"
#include "text/paths.h"

namespace cobfree {
namespace {

std::string statePath(std::string_view name) { return fmt::format("{}/{}", kStateFolder, name); }

std::optional<struct stat> statusOf(const std::string& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) == 0) return status;
  if (errno != ENOENT && errno != ENOTDIR) throwSystemError();
  return std::nullopt;
}

File openState(const std::string& path, int flags) {
  const int descriptor = ::open(path.c_str(), flags | O_CREAT | O_NOFOLLOW | O_CLOEXEC | O_NONBLOCK, 0666);
  if (descriptor < 0) throwSystemError();
  return File(descriptor);
}

}  // namespace

std::uint64_t changeTimeOf(const struct stat& status) {
  return static_cast<std::uint64_t>(status.st_ctim.tv_sec) * 1'000'000'000 +
         static_cast<std::uint64_t>(status.st_ctim.tv_nsec);
}

OutputTree::OutputTree(std::string folder, Disk& disk, bool readOnly)
    : folder_(std::move(folder)), disk_(disk), umask_(::umask(0)) {
  ::umask(umask_);
  try {
    if (!readOnly) lock();
    readState();
    if (interrupted_ && !readOnly) clearTemporaries();
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot use the folder {}: {}", printable(folder_), error.what()));
  }
}

std::string OutputTree::locate(std::string_view path) const { return fmt::format("{}/{}", folder_, path); }

void OutputTree::lock() {
  boost::system::error_code error;
  boost::filesystem::create_directories(folder_, error);
  if (error && !boost::filesystem::is_directory(folder_, error)) {
    throw std::system_error(error ? error.value() : ENOTDIR, std::generic_category());
  }
  makeFolders(kStateFolder);
  lock_ = openState(locate(statePath("lock")), O_RDWR);
  if (::flock(lock_.descriptor(), LOCK_EX | LOCK_NB) == 0) return;
  if (errno != EWOULDBLOCK) throwSystemError();
  throw RunError(fmt::format("another run of cobfree is writing to {}. Wait until it has ended", printable(folder_)));
}

void OutputTree::readState() {
  const std::string manifestFile = locate(statePath("manifest"));
  if (const std::optional<struct stat> status = statusOf(manifestFile)) {
    const Bytes text = File::open(manifestFile).readAll();
    manifest_ = parseManifest(text.view(), manifestFile);
    manifestDigest_ = digestOf(text.view());
    savedAt_ = changeTimeOf(*status);
  }
  const std::string journalFile = locate(statePath("journal"));
  interrupted_ = statusOf(journalFile).has_value();
  if (interrupted_) announced_ = parseJournal(File::open(journalFile).readAll().view());
  // Take over what the interrupted run got to write, so that it stays known even if this run does not come to it.
  for (const auto& [path, digest] : announced_) {
    if (const Occupant occupant = inspect(path); occupant.kind == Occupant::Kind::Ours && occupant.digest == digest) {
      manifest_[path] = {};
      manifest_[path].output = digest;
    }
  }
}

void OutputTree::clearTemporaries() const {
  namespace fs = boost::filesystem;
  boost::system::error_code error;
  std::vector<fs::path> leftovers;
  for (fs::recursive_directory_iterator entry(folder_, fs::directory_options::skip_permission_denied, error);
       !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    if (entry->path().filename().string().starts_with(PendingFile::kPrefix)) leftovers.push_back(entry->path());
  }
  for (const fs::path& leftover : leftovers) fs::remove(leftover, error);
}

const ManifestEntry* OutputTree::entryFor(std::string_view path) const {
  const auto found = manifest_.find(path);
  return found == manifest_.end() ? nullptr : &found->second;
}

/// Whether the way to `path` leads through folders only, and not through a link.
bool OutputTree::foldersAreReal(std::string_view path) {
  const std::scoped_lock lock(mutex_);
  for (std::string_view folder = folderOf(path); !folder.empty() && !realFolders_.contains(folder);
       folder = folderOf(folder)) {
    const std::optional<struct stat> status = statusOf(locate(folder));
    if (!status || !S_ISDIR(status->st_mode)) return false;
  }
  realFolders_.emplace(folderOf(path));
  return true;
}

OutputTree::Occupant OutputTree::inspect(const std::string& path) {
  using enum Occupant::Kind;
  const std::string file = locate(path);
  const std::optional<struct stat> status = foldersAreReal(path) ? statusOf(file) : std::nullopt;
  if (!status) return {};
  if (!S_ISREG(status->st_mode)) return {NotAFile, {}, *status};
  const ManifestEntry* entry = entryFor(path);
  // A file that changed in the clock tick in which the manifest was saved could change again without a new time.
  const bool untouched = entry != nullptr && entry->changedAt == changeTimeOf(*status) && entry->changedAt < savedAt_ &&
                         entry->inode == status->st_ino && entry->size == static_cast<std::uint64_t>(status->st_size);
  const Digest digest = untouched ? entry->output : File::open(file).digest();
  const auto [first, last] = announced_.equal_range(path);
  const bool ours = (entry != nullptr && entry->output == digest) ||
                    std::any_of(first, last, [&](const auto& announcement) { return announcement.second == digest; });
  return {ours ? Ours : entry != nullptr ? Edited : Foreign, digest, *status};
}

void OutputTree::makeFolders(std::string_view path, bool durable) {
  const std::scoped_lock lock(mutex_);
  if (path.empty() || realFolders_.contains(path)) return;
  for (std::size_t end = 0; end != std::string_view::npos;) {
    end = path.find('/', end + 1);
    const std::string_view folder = path.substr(0, end);
    if (realFolders_.contains(folder)) continue;
    disk_.makeFolder(locate(folder));
    if (durable) disk_.sync(File::open(locate(folderOf(folder))));
    realFolders_.emplace(folder);
  }
}

/// The journal exists for as long as temporary files may, and names each file before it appears.
void OutputTree::announce(std::string_view line) {
  if (const std::scoped_lock lock(mutex_); journal_.descriptor() < 0) {
    File journal = openState(locate(statePath("journal")), O_WRONLY | O_APPEND);
    disk_.write(journal, (interrupted_ ? "\n" : "") + journalHeader());
    journal_ = std::move(journal);
  }
  disk_.write(journal_, line);
}

struct stat OutputTree::write(const std::string& path, Digest digest, mode_t mode, std::string_view bytes,
                              const File* source) {
  makeFolders(folderOf(path));
  announce(formatJournalLine(path, digest));
  const std::string file = locate(path);
  mode &= 0777;
  PendingFile pending(disk_, file, mode);
  if ((mode & umask_) != 0 && ::fchmod(pending.file().descriptor(), mode) != 0) throwSystemError();
  if (source != nullptr) disk_.copy(*source, pending.file());
  pending.write(bytes);
  pending.commit();
  return statusOf(file).value_or(Occupant().status);
}

void OutputTree::saveBackup(const std::string& path, std::string_view original, mode_t mode) {
  for (int generation = 1;; ++generation) {
    const std::string backup =
        statePath(generation == 1 ? "backup/" + path : fmt::format("backup-{}/{}", generation, path));
    const std::string file = locate(backup);
    if (const std::optional<struct stat> status = statusOf(file)) {
      if (!S_ISREG(status->st_mode) || !foldersAreReal(backup) || File::open(file).readAll().view() != original)
        continue;
      disk_.sync(File::open(locate(folderOf(backup))));
      return;
    }
    makeFolders(folderOf(backup), true);
    PendingFile pending(disk_, file, mode & 0777);
    pending.write(original);
    return pending.commit(true);
  }
}

void OutputTree::replaceInPlace(const std::string& path, std::string_view original, std::string_view bytes,
                                bool backup) {
  const std::string file = locate(path);
  const struct stat status = File::open(file).status();
  announce({});
  if (backup) {
    disk_.sync(File::open(folder_));
    saveBackup(path, original, status.st_mode);
  }
  PendingFile pending(disk_, file, 0600);
  pending.write(bytes);
  // Only a privileged user can give a file away; for the others it becomes theirs, as with an editor.
  const bool sameOwner = ::fchown(pending.file().descriptor(), status.st_uid, status.st_gid) == 0;
  if (::fchmod(pending.file().descriptor(), status.st_mode & (sameOwner ? 07777 : 0777)) != 0) throwSystemError();
  if (File::open(file).readAll().view() != original) {
    throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy),
                            "the file changed during the run");
  }
  pending.commit(true);
}

void OutputTree::setMode(const std::string& path, mode_t mode) {
  if (::chmod(locate(path).c_str(), mode & 0777) != 0) throwSystemError();
}

void OutputTree::remove(const std::string& path) {
  if (::unlink(locate(path).c_str()) != 0) throwSystemError();
  const std::scoped_lock lock(mutex_);
  for (std::string_view folder = folderOf(path); !folder.empty() && ::rmdir(locate(folder).c_str()) == 0;
       folder = folderOf(folder)) {
    realFolders_.erase(std::string(folder));
  }
}

void OutputTree::finish() {
  try {
    const std::string text = formatManifest(manifest_);
    const bool racy =
        std::ranges::any_of(manifest_, [&](const auto& entry) { return entry.second.changedAt >= savedAt_; });
    if (digestOf(text) != manifestDigest_ || racy) {
      announce({});
      PendingFile pending(disk_, locate(statePath("manifest")), 0666);
      pending.write(text);
      pending.commit();
    }
    ::unlink(locate(statePath("journal")).c_str());
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot save the manifest in {}: {}. The next run takes over what was written",
                               printable(folder_), error.what()));
  }
}

}  // namespace cobfree

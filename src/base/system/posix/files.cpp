#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/filesystem.hpp>

#include "base/system/native.h"
#include "base/system/posix/calls.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

FileStatus statusFrom(const struct stat& status) {
  using enum FileKind;
  const mode_t mode = status.st_mode;
  return {S_ISREG(mode)    ? Regular
          : S_ISDIR(mode)  ? Folder
          : S_ISLNK(mode)  ? Link
          : S_ISFIFO(mode) ? Pipe
                           : Device,
          mode & 07777,
          static_cast<std::uint64_t>(status.st_size),
          status.st_dev,
          status.st_ino,
          static_cast<std::uint64_t>(status.st_ctim.tv_sec) * 1'000'000'000 +
              static_cast<std::uint64_t>(status.st_ctim.tv_nsec),
          status.st_uid,
          status.st_gid};
}

}  // namespace

File::~File() {
  if (isOpen()) ::close(descriptorOf(*this));
}

File File::open(const std::string& path) {
  return File(checked([&] { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK); }));
}

File File::openStream(const std::string& path) {
  return File(checked([&] { return path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC); }));
}

FileStatus File::status() const {
  struct stat status {};
  checked([&] { return ::fstat(descriptorOf(*this), &status); });
  return statusFrom(status);
}

std::size_t File::readAt(std::size_t offset, char* data, std::size_t size) const {
  return static_cast<std::size_t>(
      checked([&] { return ::pread(descriptorOf(*this), data, size, static_cast<off_t>(offset)); }));
}

std::size_t File::readOn(char* data, std::size_t size) const {
  return static_cast<std::size_t>(checked([&] { return ::read(descriptorOf(*this), data, size); }));
}

std::optional<std::size_t> File::skipHole(std::size_t offset) const {
  const off_t data = ::lseek(descriptorOf(*this), static_cast<off_t>(offset), SEEK_DATA);
  if (data < 0 && errno == ENXIO) return std::nullopt;
  return data < 0 ? offset : static_cast<std::size_t>(data);
}

std::optional<FileStatus> statusOf(const std::string& path, bool followLinks) {
  struct stat status {};
  if ((followLinks ? ::stat(path.c_str(), &status) : ::lstat(path.c_str(), &status)) == 0) return statusFrom(status);
  if (errno != ENOENT && errno != ENOTDIR) throwSystemError();
  return std::nullopt;
}

// Boost's iterator would ask the system for each file's type, which the listing already has.
std::vector<std::pair<std::string, FileKind>> listFolder(const std::string& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
  if (!stream) throwSystemError();
  std::vector<std::pair<std::string, FileKind>> entries;
  for (;;) {
    errno = 0;
    const dirent* entry = ::readdir(stream.get());  // NOLINT(concurrency-mt-unsafe): the stream is this thread's
    if (entry == nullptr && errno != 0) throwSystemError();
    if (entry == nullptr) return entries;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..")
      entries.emplace_back(name, entry->d_type == DT_REG ? FileKind::Regular : FileKind::Unknown);
  }
}

bool isWritableFolder(const std::string& folder) {
  return ::access(folder.empty() ? "." : folder.c_str(), W_OK | X_OK) == 0;
}

std::string pathFrom(std::string_view spelled) { return std::string(spelled); }

std::vector<std::string> pathsMatching(const std::string& operand) { return {operand}; }

std::vector<std::string> pathsInList(std::string_view list) {
  std::vector<std::string> paths;
  while (!list.empty()) paths.emplace_back(takeUntil(list, ':'));
  return paths;
}

// Here `//a` names no server, and `C:` no drive.
std::string anchored(const std::string& path) {
  boost::system::error_code error;
  if (!path.starts_with('/')) return below(boost::filesystem::current_path(error).string(), path);
  return "/" + std::string(from(path, path.find_first_not_of('/')));
}

bool areOneName(std::string_view one, std::string_view other) { return one == other; }

std::optional<std::string> withoutLinks(const std::string& path) {
  boost::system::error_code error;
  const boost::filesystem::path real = boost::filesystem::canonical(path, error);
  return error ? std::nullopt : std::optional(real.string());
}

}  // namespace cobfree

#include "base/system/disk.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/system/native.h"
#include "base/system/posix/calls.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

/// What a call gives that is first asked for the size; empty if it fails.
template <typename Call>
std::string sized(Call call) {
  std::string text(static_cast<std::size_t>(std::max<ssize_t>(call(nullptr, 0), 0)), '\0');
  if (!text.empty()) text.resize(static_cast<std::size_t>(std::max<ssize_t>(call(text.data(), text.size()), 0)));
  return text;
}

}  // namespace

Disk::Disk() : mask_(::umask(0)) { ::umask(mask_); }

bool makeNewFolder(const std::string& path) {
  if (::mkdir(path.c_str(), 0777) == 0) return true;
  if (errno != EEXIST) throwSystemError();
  return false;
}

void Disk::duplicate(const std::string& from, const std::string& to) {
  if (::link(from.c_str(), to.c_str()) != 0 && errno != EEXIST) copy(File::open(from), create(to, 0600));
}

File Disk::create(const std::string& path, unsigned mode) {
  return File(checked([&] { return ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode); }));
}

File Disk::openLog(const std::string& path) {
  constexpr int kFlags = O_CREAT | O_NOFOLLOW | O_CLOEXEC | O_NONBLOCK;
  return File(checked([&] {
    const int descriptor = ::open(path.c_str(), kFlags | O_RDWR | O_APPEND, 0666);
    // Another user's file can still be locked.
    return descriptor < 0 && errno == EACCES ? ::open(path.c_str(), kFlags | O_RDONLY, 0666) : descriptor;
  }));
}

void Disk::write(const File& file, std::string_view bytes) {
  while (!bytes.empty())
    bytes.remove_prefix(
        static_cast<std::size_t>(checked([&] { return ::write(descriptorOf(file), bytes.data(), bytes.size()); })));
}

void Disk::copy(const File& source, const File& file) {
  source.forEachPart([&](std::size_t offset, std::string_view part) {
    checked([&] { return ::lseek(descriptorOf(file), static_cast<off_t>(offset), SEEK_SET); });
    write(file, part);
  });
  checked([&] { return ::ftruncate(descriptorOf(file), static_cast<off_t>(source.status().size)); });
}

void Disk::sync(const File& file) {
  checked([&] { return ::fsync(descriptorOf(file)); });
}

void Disk::syncFolder(const std::string& path) { Disk::sync(File::open(below(path, "."))); }

void Disk::close(File file) {
  if (::close(static_cast<int>(file.release())) != 0 && errno != EINTR) throwSystemError();
}

void Disk::rename(const std::string& from, const std::string& to) {
  checked([&] { return ::rename(from.c_str(), to.c_str()); });
}

void Disk::remove(const std::string& path) {
  if (::unlink(path.c_str()) != 0 && errno != ENOENT) throwSystemError();
}

bool Disk::removeFolder(const std::string& path) { return ::rmdir(path.c_str()) == 0; }

void Disk::setMode(const File& file, unsigned mode) {
  checked([&] { return ::fchmod(descriptorOf(file), mode); });
}

bool Disk::setOwner(const File& file, std::optional<unsigned> owner, unsigned group) {
  return ::fchown(descriptorOf(file), owner.value_or(static_cast<uid_t>(-1)), group) == 0;
}

void Disk::copyAttributes(const File& source, const File& file) {
  constexpr const char* kAcl = "system.posix_acl_access";
  const std::string names =
      sized([&](char* data, std::size_t size) { return ::flistxattr(descriptorOf(source), data, size); });
  // A new file may have inherited an ACL that the old one lacks.
  if (!contains(names, kAcl)) ::fremovexattr(descriptorOf(file), kAcl);
  for (std::string_view rest = names; !rest.empty();) {
    const std::string name(takeUntil(rest, '\0'));
    const std::string value = sized(
        [&](char* data, std::size_t size) { return ::fgetxattr(descriptorOf(source), name.c_str(), data, size); });
    // The system keeps the security labels to itself.
    if (::fsetxattr(descriptorOf(file), name.c_str(), value.data(), value.size(), 0) != 0 &&
        !name.starts_with("security."))
      noteLack("keep extended attributes");
  }
}

bool Disk::lock(const File& file, Sharing sharing) {
  if (::flock(descriptorOf(file), (sharing == Sharing::Alone ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) return true;
  if (errno != EWOULDBLOCK) throwSystemError();
  return false;
}

}  // namespace cobfree

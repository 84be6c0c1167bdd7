#include "system/disk.h"

#include <fcntl.h>
#include <unistd.h>
#include <xxhash.h>

// Where the library has it, this makes the same calls choose the widest vectors that the processor offers.
#if defined(COBFREE_XXHASH_DISPATCH)
#include <xxh_x86dispatch.h>
#endif

#include <atomic>
#include <memory>
#include <system_error>

#include "text/ascii.h"
#include "text/paths.h"
#include "text/text.h"

namespace cobfree {
namespace {

constexpr std::size_t kCopyChunk = std::size_t{1} << 20;

template <typename Call>
auto checked(Call call) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) throwSystemError();
  }
}

/// Calls `use(offset, bytes)` for the data of `file`, a chunk at a time.
template <typename Use>
void forEachChunk(const File& file, Use use) {
  for (off_t at = 0;;) {
    const off_t data = ::lseek(file.descriptor(), at, SEEK_DATA);
    if (data < 0 && errno == ENXIO) return;
    at = std::max(at, data);
    const Bytes chunk = file.read(static_cast<std::size_t>(at), kCopyChunk);
    if (chunk.size() == 0) return;
    use(at, chunk.view());
    at += static_cast<off_t>(chunk.size());
  }
}

}  // namespace

void throwSystemError() { throw std::system_error(errno, std::generic_category()); }

Digest digestOf(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const std::string& path) {
  return File(checked([&] { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK); }));
}

struct stat File::status() const {
  struct stat status {};
  checked([&] { return ::fstat(descriptor_, &status); });
  return status;
}

Bytes File::read(std::size_t offset, std::size_t size) const {
  Bytes bytes;
  char* const data = bytes.extend(size);
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count =
        checked([&] { return ::pread(descriptor_, data + done, size - done, static_cast<off_t>(offset + done)); });
    if (count == 0) break;
    done += static_cast<std::size_t>(count);
  }
  bytes.truncate(done);
  return bytes;
}

Bytes File::drain(std::size_t most) const {
  constexpr std::size_t kStep = 65536;
  Bytes bytes;
  for (ssize_t count = 1; count > 0 && bytes.size() <= most;) {
    char* const data = bytes.extend(kStep);
    count = checked([&] { return ::read(descriptor_, data, kStep); });
    bytes.truncate(bytes.size() - kStep + static_cast<std::size_t>(count));
  }
  return bytes;
}

Digest File::digest() const {
  const auto size = static_cast<std::size_t>(status().st_size);
  if (size <= kLargestFile) return digestOf(read(0, size).view());
  Digest total{size, 0};
  forEachChunk(*this, [&](off_t offset, std::string_view chunk) {
    const XXH128_hash_t hash =
        XXH3_128bits_withSeed(chunk.data(), chunk.size(), total.low + static_cast<std::uint64_t>(offset));
    total = {total.high ^ hash.high64, hash.low64};
  });
  return total;
}

void Disk::makeFolder(const std::string& path) {
  if (::mkdir(path.c_str(), 0777) == 0) return;
  if (errno != EEXIST) throwSystemError();
  struct stat status {};
  checked([&] { return ::lstat(path.c_str(), &status); });
  if (!S_ISDIR(status.st_mode)) {
    throw std::system_error(std::make_error_code(std::errc::not_a_directory),
                            printable(path) + (S_ISLNK(status.st_mode) ? " is a symbolic link" : ""));
  }
}

File Disk::create(const std::string& path, mode_t mode) {
  return File(checked([&] { return ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode); }));
}

void Disk::write(const File& file, std::string_view bytes) {
  while (!bytes.empty()) {
    bytes.remove_prefix(
        static_cast<std::size_t>(checked([&] { return ::write(file.descriptor(), bytes.data(), bytes.size()); })));
  }
}

void Disk::copy(const File& source, const File& file) {
  forEachChunk(source, [&](off_t offset, std::string_view chunk) {
    checked([&] { return ::lseek(file.descriptor(), offset, SEEK_SET); });
    write(file, chunk);
  });
  checked([&] { return ::ftruncate(file.descriptor(), source.status().st_size); });
}

void Disk::sync(const File& file) {
  checked([&] { return ::fsync(file.descriptor()); });
}

void Disk::close(File file) {
  if (::close(file.release()) != 0 && errno != EINTR) throwSystemError();
}

void Disk::rename(const std::string& from, const std::string& to) {
  checked([&] { return ::rename(from.c_str(), to.c_str()); });
}

PendingFile::PendingFile(Disk& disk, std::string path, mode_t mode) : disk_(disk), path_(std::move(path)) {
  static const pid_t process = ::getpid();
  static std::atomic<std::uint64_t> counter = 0;
  temporary_ = below(folderOf(path_), fmt::format("{}{}-{}", kPrefix, process, counter++));
  file_ = disk_.create(temporary_, mode);
}

PendingFile::~PendingFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void PendingFile::commit(bool durable) {
  if (durable) disk_.sync(file_);
  disk_.close(std::move(file_));
  disk_.rename(temporary_, path_);
  temporary_.clear();
  if (durable) disk_.sync(File::open(below(folderOf(path_), ".")));
}

std::optional<std::string> readSmallFile(const std::string& path) {
  try {
    const File file(checked([&] { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC); }));
    const Bytes bytes = file.drain(kLargestFile / 4);
    if (bytes.size() > kLargestFile / 4) return std::nullopt;
    return std::string(bytes.view());
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

}  // namespace cobfree

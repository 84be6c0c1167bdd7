#pragma once

#include <sys/stat.h>

#include <compare>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "text/bytes.h"

namespace cobfree {

/// The run cannot be done: exit status 2.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A 128-bit xxHash of some content.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  auto operator<=>(const Digest&) const = default;
};

Digest digestOf(std::string_view bytes);

/// An open file descriptor. Failures throw std::system_error.
class File {
 public:
  File() = default;
  explicit File(int descriptor) : descriptor_(descriptor) {}
  File(File&& other) noexcept : descriptor_(other.release()) {}
  File& operator=(File&& other) noexcept;
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  /// Opens for reading. It never waits, not even for a pipe.
  static File open(const std::string& path);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  int release() { return std::exchange(descriptor_, -1); }
  [[nodiscard]] struct stat status() const;
  /// Up to `size` bytes from `offset`.
  [[nodiscard]] Bytes read(std::size_t offset, std::size_t size) const;
  [[nodiscard]] Bytes readAll() const { return read(0, static_cast<std::size_t>(status().st_size)); }
  /// Up to the end of a stream, or a little more than `most` bytes.
  [[nodiscard]] Bytes drain(std::size_t most) const;
  /// The digest of the content. For a file too large to load, it covers the size and the data between the holes.
  [[nodiscard]] Digest digest() const;

 private:
  int descriptor_ = -1;
};

/// Every step that changes the disk, so that a test can make each one fail. Failures throw std::system_error.
class Disk {
 public:
  virtual ~Disk() = default;

  /// Does nothing if a real folder is there; a link to one does not count.
  virtual void makeFolder(const std::string& path);
  /// A new file; it is an error if anything is there.
  virtual File create(const std::string& path, mode_t mode);
  virtual void write(const File& file, std::string_view bytes);
  /// Copies `source` without loading it or filling its holes.
  virtual void copy(const File& source, const File& file);
  virtual void sync(const File& file);
  virtual void close(File file);
  virtual void rename(const std::string& from, const std::string& to);
};

/// A file that appears under its name whole, or not at all.
class PendingFile {
 public:
  static constexpr std::string_view kPrefix = ".cobfree-tmp-";

  PendingFile(Disk& disk, std::string path, mode_t mode);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] const File& file() const { return file_; }
  void write(std::string_view bytes) { disk_.write(file_, bytes); }
  /// If `durable`, the file and its name also survive a power failure.
  void commit(bool durable = false);

 private:
  Disk& disk_;
  std::string path_;
  std::string temporary_;
  File file_;
};

[[noreturn]] void throwSystemError();

/// Null if the file cannot be read.
std::optional<std::string> readSmallFile(const std::string& path);

}  // namespace cobfree

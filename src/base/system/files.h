#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "base/text/bytes.h"

namespace cobfree {

/// The run cannot be done: exit status 2.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Looking at files. Failures throw std::system_error.

enum class FileKind : std::uint8_t { Unknown, Regular, Folder, Link, Pipe, Device };

struct FileStatus {
  FileKind kind = FileKind::Unknown;
  unsigned mode = 0;  ///< On Windows it tells only whether a file is read-only.
  std::uint64_t size = 0;
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  std::uint64_t changedAt = 0;  ///< In nanoseconds. No program can set it.
  unsigned owner = 0;
  unsigned group = 0;
};

/// A descriptor or a handle, whichever the system gives out.
using Handle = std::intptr_t;

/// An open file.
class File {
 public:
  File() = default;
  explicit File(Handle handle) : handle_(handle) {}
  File(File&& other) noexcept : handle_(other.release()) {}
  File& operator=(File&& other) noexcept;
  ~File();

  /// Opens for reading. It never waits, not even for a pipe.
  static File open(const std::string& path);
  /// A file, a pipe or, for `-`, standard input.
  static File openStream(const std::string& path);

  [[nodiscard]] Handle handle() const { return handle_; }
  [[nodiscard]] bool isOpen() const { return handle_ != -1; }
  Handle release() { return std::exchange(handle_, -1); }
  [[nodiscard]] FileStatus status() const;
  /// Up to `size` bytes from `offset`.
  [[nodiscard]] Bytes read(std::size_t offset, std::size_t size) const;
  [[nodiscard]] Bytes readAll() const { return read(0, status().size); }
  /// Up to the end of a stream, or a little more than `most` bytes.
  [[nodiscard]] Bytes drain(std::size_t most) const;
  /// Calls `use(offset, bytes)` for the data between the holes, a part at a time.
  void forEachPart(const std::function<void(std::size_t, std::string_view)>& use) const;
  /// The digest of the content. For a file too large to load, it covers the size and the data between the holes.
  [[nodiscard]] Digest digest() const;
  /// The same as if it had the other line ends; zero if it is too large for a text.
  [[nodiscard]] Digest digestWithOtherLineEnds() const;

 private:
  /// Each gives the number of bytes that it has read, and 0 at the end.
  std::size_t readAt(std::size_t offset, char* data, std::size_t size) const;
  std::size_t readOn(char* data, std::size_t size) const;
  /// Where the data goes on after a hole at `offset`; null if there is no more.
  [[nodiscard]] std::optional<std::size_t> skipHole(std::size_t offset) const;

  Handle handle_ = -1;
};

/// Null if nothing is there.
std::optional<FileStatus> statusOf(const std::string& path, bool followLinks = false);

/// Follows links. Unknown if nothing is there, or it cannot be looked at.
FileKind kindAt(const std::string& path);
inline bool isFolder(const std::string& path) { return kindAt(path) == FileKind::Folder; }

/// The names in a folder, each with its kind if the listing has it.
std::vector<std::pair<std::string, FileKind>> listFolder(const std::string& folder);

/// Is told of a folder that cannot be read.
using OnUnreadable = std::function<void(const std::string& folder, const std::system_error&)>;

/// The paths, from `folder`, of all below it that is no folder, sorted. Links are not followed, and what cannot be read
/// is left out.
std::vector<std::string> filesBelow(const std::string& folder, const OnUnreadable& onUnreadable = {},
                                    bool (*isLeftOut)(std::string_view name) = nullptr);

/// Whether this process may make files in `folder`.
bool isWritableFolder(const std::string& folder);

/// Null if the file cannot be read, or has more than `most` bytes.
std::optional<std::string> readSmallFile(const std::string& path, std::size_t most = std::size_t{64} << 20);

/// Who may read a file or enter a folder, beside its owner.
struct Readers {
  bool everyone = true;
  std::optional<unsigned> group = {};  ///< If not everyone may: the one group that may.

  static Readers of(const FileStatus& status) {
    const unsigned right = status.kind == FileKind::Folder ? 01 : 04;
    const bool ofGroup = (status.mode >> 3 & right) != 0;
    if (ofGroup && (status.mode & right) != 0) return {};
    return {false, ofGroup ? std::optional(status.group) : std::nullopt};
  }

  /// Those who are among both.
  Readers operator&(const Readers& other) const {
    if (everyone || other.everyone) return everyone ? other : *this;
    return {false, group == other.group ? group : std::nullopt};
  }

  /// The bits that a mode may have, so that something which belongs to `owningGroup` lets in nobody else.
  [[nodiscard]] unsigned allowedMode(unsigned owningGroup) const {
    return everyone ? 0777 : group == owningGroup ? 0770 : 0700;
  }
};

/// In hexadecimal.
std::string sha256Of(std::string_view bytes);

}  // namespace cobfree

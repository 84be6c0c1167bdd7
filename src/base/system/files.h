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

/// The same, but of the kind `Unknown` then.
inline FileStatus statusAt(const std::string& path, bool followLinks = false) {
  return statusOf(path, followLinks).value_or(FileStatus());
}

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

// Where a path leads. The file system decides that, not the spelling: there are links, mounts, and shares that ignore
// letter case. Nothing here throws.

/// A path as a user or another program spells it, in the form that all other functions take: with `/` between names.
std::string pathFrom(std::string_view spelled);

/// The paths that an operand stands for. A shell has expanded its wildcards, except on Windows.
std::vector<std::string> pathsMatching(const std::string& operand);

/// The paths in a list such as PATH.
std::vector<std::string> pathsInList(std::string_view list);

/// Normal too, but with its links.
std::string absolutePath(const std::string& path);

/// Absolute, and as far as it exists without links, and in the letter case that the file system has.
std::string realPath(const std::string& path);

/// From the current folder, if both have one root.
std::string relativePath(const std::string& path);

using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

/// Null if nothing is there, or it cannot be looked at.
std::optional<FileIdentity> identityOf(const std::string& path);

/// Whether both lead to one place, which need not exist yet.
bool isSamePlace(const std::string& one, const std::string& other);

/// The way from the folder `outer` down to `inner`, which is empty if they are one; null if `inner` does not lie there.
std::optional<std::string> relativePathUnder(const std::string& outer, const std::string& inner);

/// The ways from `folder` that `path` may mean, the likeliest first: as it is spelled, since a member may be a link to
/// some other place, and as the file system has it.
std::vector<std::string> relativePathsUnder(const std::string& folder, const std::string& path);

/// Whether `path`, which exists and has letters in its last name, is also found with these in the other case.
bool ignoresCase(const std::string& path);

/// The nearest folder, from `path` upwards, that has an entry `name`; null if there is none.
std::optional<std::string> folderAboveWith(const std::string& path, const std::string& name);

}  // namespace cobfree

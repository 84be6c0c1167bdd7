#pragma once

#include <mutex>
#include <set>

#include "base/diagnostics/diagnostic.h"
#include "base/system/files.h"

namespace cobfree {

enum class Sharing : std::uint8_t { Alone, Shared };

/// Every step that changes the disk, so that a test can make each one fail. Failures throw std::system_error.
class Disk {
 public:
  Disk();
  virtual ~Disk() = default;

  /// Does nothing if a real folder is there; a link to one does not count. True if it made one.
  virtual bool makeFolder(const std::string& path);
  /// Makes `path` and the folders above it, following links. True if it made `path`.
  bool makeFolders(const std::string& path);
  /// Gives the file `from` a second name, or else copies it.
  virtual void duplicate(const std::string& from, const std::string& to);
  /// A new file; it is an error if anything is there.
  virtual File create(const std::string& path, unsigned mode);
  /// A file that may be there already, and is only ever added to or locked. A link is not followed.
  virtual File openLog(const std::string& path);
  virtual void write(const File& file, std::string_view bytes);
  /// Copies `source` without loading it or filling its holes.
  virtual void copy(const File& source, const File& file);
  virtual void sync(const File& file);
  virtual void syncFolder(const std::string& path);
  virtual void close(File file);
  virtual void rename(const std::string& from, const std::string& to);
  virtual void remove(const std::string& path);
  /// False if the folder is not empty, or must stay for another reason.
  virtual bool removeFolder(const std::string& path);
  virtual void setMode(const File& file, unsigned mode);
  /// False if this process may not. An `owner` of null stays as it is.
  virtual bool setOwner(const File& file, std::optional<unsigned> owner, unsigned group);
  /// The extended attributes, ACLs among them, become those of `source`.
  virtual void copyAttributes(const File& source, const File& file);
  /// False if another process has the lock, unless both would share it.
  virtual bool lock(const File& file, Sharing sharing);

  /// Makes a step that the work does not depend on. If the file system does not offer it, as network shares often do
  /// not, that is noted as being unable to `purpose`.
  void ifOffered(std::string_view purpose, const std::function<void()>& step);
  void noteLack(std::string_view purpose);
  /// The one warning for all that was noted so; null if there is nothing.
  [[nodiscard]] std::optional<Diagnostic> complaint() const;

  /// Gives `file` the owner, group, mode and attributes of `source`, as far as the system allows.
  void copyRights(const File& source, const File& file);
  /// Whether `create` would take bits off `mode`.
  [[nodiscard]] bool masks(unsigned mode) const { return (mode & mask_) != 0; }

 private:
  unsigned mask_;
  mutable std::mutex mutex_;
  std::set<std::string> lacks_;
};

}  // namespace cobfree

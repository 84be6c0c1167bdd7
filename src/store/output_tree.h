#pragma once

#include <mutex>
#include <set>

#include "store/manifest.h"

namespace cobfree {

/// A folder that cobfree writes into, with its `.cobfree` state. Nothing is written outside it. Safe for several
/// threads, as long as they work on different paths. Failures of single files throw std::system_error.
class OutputTree {
 public:
  /// Unless `readOnly`, it creates and locks the folder, and clears up after a run that was cut short. Throws RunError.
  OutputTree(std::string folder, Disk& disk, bool readOnly);

  /// What lies at a path now.
  struct Occupant {
    enum class Kind : std::uint8_t { Nothing, Ours, Edited, Foreign, NotAFile };

    Kind kind = Kind::Nothing;
    Digest digest = {};
    struct stat status = {};
  };

  /// To be changed only while no other thread is at work.
  Manifest& manifest() { return manifest_; }
  [[nodiscard]] const ManifestEntry* entryFor(std::string_view path) const;
  [[nodiscard]] Occupant inspect(const std::string& path);

  /// Puts `bytes`, or else a copy of `source`, at `path`. Returns the status of the new file.
  struct stat write(const std::string& path, Digest digest, mode_t mode, std::string_view bytes,
                    const File* source = nullptr);
  /// Replaces the file at `path`, which holds `original`, after saving that durably if `backup`.
  void replaceInPlace(const std::string& path, std::string_view original, std::string_view bytes, bool backup);
  void setMode(const std::string& path, mode_t mode);
  /// Removes a file, and the folders that it leaves empty.
  void remove(const std::string& path);
  void makeFolders(std::string_view path, bool durable = false);

  /// Saves the manifest, and ends the run.
  void finish();

 private:
  [[nodiscard]] std::string locate(std::string_view path) const;
  void lock();
  void readState();
  void clearTemporaries() const;
  void announce(std::string_view line);
  void saveBackup(const std::string& path, std::string_view original, mode_t mode);
  bool foldersAreReal(std::string_view path);

  std::string folder_;
  Disk& disk_;
  File lock_;
  Manifest manifest_;
  Digest manifestDigest_;
  std::uint64_t savedAt_ = 0;
  std::multimap<std::string, Digest, std::less<>> announced_;  ///< By a run that was cut short.
  bool interrupted_ = false;
  mode_t umask_;

  std::mutex mutex_;
  std::set<std::string, std::less<>> realFolders_;
  File journal_;
};

/// The change time of a file in nanoseconds.
std::uint64_t changeTimeOf(const struct stat& status);

}  // namespace cobfree

#pragma once

#include <mutex>
#include <set>

#include "output/manifest.h"

namespace cobfree {

constexpr std::string_view kLockFile = "lock";
/// The cache whose keys each stand for all that a run has found in order, and need not look at again.
constexpr std::string_view kSoundRuns = "seal";

/// Keeps other runs from writing to `folder`, which has a state folder, until the result is closed. Throws RunError.
File lockTree(Disk& disk, const std::string& folder, Sharing sharing);

/// A folder that cobfree writes into, with its `.cobfree` state. It holds the one rule for every file that cobfree
/// replaces or removes: only what it wrote itself, and nobody has edited since. Nothing is written outside it. Safe for
/// several threads, as long as they work on different paths. Failures of single files throw std::system_error.
class OutputTree {
 public:
  enum class Use : std::uint8_t { Reading, Outputs, InPlace, Report };

  /// Unless it is for reading, this creates and locks the folder, and clears up after a run that was cut short. Throws
  /// RunError.
  OutputTree(std::string folder, Disk& disk, Use use, std::string_view manifestName = "manifest");

  /// What lies at a path now.
  struct Occupant {
    enum class Kind : std::uint8_t { Nothing, Ours, Edited, Foreign, NotAFile };

    Kind kind = Kind::Nothing;
    Digest digest = {};
    FileStatus status = {};
    Digest otherDigest = {};  ///< In a tree that git checks out, that with the other line ends.

    [[nodiscard]] bool holds(Digest text) const {
      return status.kind == FileKind::Regular && text != Digest() && (text == digest || text == otherDigest);
    }
  };

  /// From now on, a file that has only got other line ends counts as the file that it was.
  void allowForGit() { allowsForGit_ = true; }
  [[nodiscard]] bool writes() const { return use_ != Use::Reading; }
  [[nodiscard]] std::string locate(std::string_view path) const;
  [[nodiscard]] static std::string statePath(std::string_view name);
  /// To be changed only while no other thread is at work.
  Manifest& manifest() { return manifest_; }
  /// Promises that the manifest is as it was read, which spares writing it out to compare.
  void keepManifest() { manifestKept_ = !interrupted_; }
  [[nodiscard]] const OutputEntry* entryFor(std::string_view path) const;
  [[nodiscard]] Occupant inspect(const std::string& path) { return inspect(path, path); }
  /// The same for the output of `path`, which people may have moved to `place`.
  [[nodiscard]] Occupant inspect(const std::string& path, const std::string& place);
  /// Why `occupant` of `path` must not be replaced; empty if it may.
  [[nodiscard]] std::string conflictWith(const Occupant& occupant, const std::string& path, bool force) const;

  /// Says that a file with this content is about to appear, so that a run after a kill knows it for cobfree's.
  void announce(const std::string& path, Digest digest) { addToJournal(formatJournalLine(path, digest)); }
  /// Replaces the file at `path`. A run after a kill removes the temporary file.
  void write(const std::string& path, const NewFile& file);
  /// The same for an output with this content, which is announced, and gets the folders that it needs.
  void writeOutput(const std::string& path, Digest digest, const NewFile& file);
  void setMode(const std::string& path, unsigned mode);
  /// Both remove the folders that the file leaves empty.
  void move(const std::string& from, const std::string& to);
  void remove(const std::string& path);
  /// Removes the folder `path` if there is nothing but folders in it, and those above that this leaves empty.
  bool removeEmptyFolders(const std::string& path);
  void makeFolders(std::string_view path, bool durable = false);
  /// The folder `path` lets in no others than `readers`: from now on, or as soon as it is made.
  void limitFolder(const std::string& path, const Readers& readers);
  /// The bits that the mode of a file may have if it holds text of many members.
  void limitSharedFiles(unsigned mode) { sharedMode_ = mode & 0666; }
  [[nodiscard]] unsigned sharedMode() const { return sharedMode_; }
  /// Takes all other bits than `allowed` off the mode of `path`.
  void narrowMode(std::string_view path, unsigned allowed);
  /// Whether this run made the folder of `path`, and so nothing lay there before.
  bool liesInNewFolder(std::string_view path);
  /// Whether the way to `path` leads through folders only, and not through a link.
  bool foldersAreReal(std::string_view path);

  /// A file of the state folder; empty if it cannot be read.
  [[nodiscard]] Bytes readState(std::string_view name) const;
  /// Writes it, unless it holds `text` already.
  void updateState(std::string_view name, std::string_view text);
  /// Makes the folders of `path` under the folder `store` of the state. Each lets in whom its namesake in the tree
  /// does.
  void makeStateFolders(std::string_view store, std::string_view path);
  [[nodiscard]] Disk& disk() const { return disk_; }
  /// The cache that the file `name` of the state folder holds. To be asked for by one thread at a time.
  Cache& cache(std::string_view name);
  /// `finish` does that too.
  void saveCaches();
  /// Of the manifest as it was last read or saved.
  [[nodiscard]] Digest manifestDigest() const { return manifestDigest_; }
  /// Saves the manifest, then calls `last`, saves the caches, and ends the run.
  void finish(const std::function<void()>& last = {});

 private:
  void lock();
  void readManifest();
  void addToJournal(std::string_view line);
  void removeEmptyAbove(std::string_view path);

  std::string folder_;
  Disk& disk_;
  Use use_;
  std::string manifestName_;
  File lock_;
  Manifest manifest_;
  Digest manifestDigest_;
  std::uint64_t savedAt_ = 0;
  std::multimap<std::string, Digest, std::less<>> announced_;  ///< By a run that was cut short.
  bool allowsForGit_ = false;
  bool interrupted_ = false;
  bool manifestKept_ = false;
  unsigned sharedMode_ = 0666;
  std::map<std::string, Readers, std::less<>> privateFolders_;
  std::map<std::string, Cache, std::less<>> caches_;
  std::mutex mutex_;
  std::set<std::string, std::less<>> realFolders_;
  std::set<std::string, std::less<>> newFolders_;
  std::set<std::string, std::less<>> guardedFolders_;
  File journal_;
};

// Nothing that a run writes lets anyone read text of a member that they could not read in the source. Failures throw
// RunError.

/// For a tree whose files each hold text of many members: they get the readers that all members have in common.
void guardSharedFiles(OutputTree& tree, const Portfolio& portfolio);

/// For a tree that mirrors `portfolio`: its folders let in whom the source's do. Where that is not enough, the members
/// are told which bits their outputs must not have.
void guardOutputs(OutputTree& tree, Portfolio& portfolio);

}  // namespace cobfree

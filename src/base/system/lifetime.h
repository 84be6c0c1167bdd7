#pragma once

#include <boost/core/noncopyable.hpp>
#include <mutex>
#include <string>
#include <vector>

#include "base/system/disk.h"

namespace cobfree {

/// To be called before any thread starts. From then on an interrupt ends the running children and removes the temporary
/// files and folders before it ends the process, and a closed pipe or a limit on files fails a write rather than the
/// process.
void prepareProcess();

/// What follows the program's name on the command line, of which `main` was given these words.
std::vector<std::string> commandWords(int count, char** words);

/// Ends the process as a closed pipe would have.
[[noreturn]] void endByClosedPipe();

/// While one exists, an interrupt waits.
class Uninterrupted {
 public:
  Uninterrupted();

 private:
  std::unique_lock<std::recursive_mutex> lock_;
};

/// A process group that an interrupt ends. To be made under an `Uninterrupted` that also covers its start.
class WatchedGroup : boost::noncopyable {
 public:
  explicit WatchedGroup(Handle group);
  ~WatchedGroup();

 private:
  Handle group_;
};

/// A file that goes with the object or with an interrupt, unless it is released.
class TemporaryFile : boost::noncopyable {
 public:
  TemporaryFile(Disk& disk, std::string path);
  ~TemporaryFile();

  File create(unsigned mode);
  void release() { exists_ = false; }

 private:
  Disk& disk_;
  std::string path_;
  bool exists_ = false;
};

/// A private folder under TMPDIR. It goes with the object or with an interrupt; after a kill, with the next one.
class ScratchFolder : boost::noncopyable {
 public:
  /// Throws RunError.
  ScratchFolder();
  ~ScratchFolder();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Empty if it is not set.
std::string environment(const char* name);

/// The local date, as YYYY-MM-DD.
std::string today();

/// Keeps other runs of cobfree from changing one file. The file itself will be replaced, so the lock is on a hidden one
/// beside it.
class FileLock : boost::noncopyable {
 public:
  /// Waits for its turn. Throws RunError if that does not come, and std::system_error.
  explicit FileLock(const std::string& path);
  ~FileLock();

 private:
  bool tryToTake();

  Disk disk_;
  std::string path_;
  File file_;
};

}  // namespace cobfree

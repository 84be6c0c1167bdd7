#pragma once

#include "base/system/disk.h"
#include <boost/core/noncopyable.hpp>

namespace cobfree {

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

#pragma once

#include <atomic>
#include <boost/core/noncopyable.hpp>
#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/system/files.h"

namespace cobfree {

/// How many processors' time this process may use.
unsigned processorCount();

/// The quota of the control groups that the process is in, rounded up; null if there is none. `root` is where /proc and
/// /sys lie.
std::optional<unsigned> processorQuota(const std::string& root);

/// How many threads each of the loops below may use. To be called before any is running.
void setJobs(unsigned jobs);

/// Calls `work` for each number below `count`. Each thread starts on a stretch of its own, and so in folders of its
/// own, whose locks nobody contends for. After an exception no more work is begun, and it is thrown again here.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same, but threads are started only for more than a few.
void forEachInBulk(std::size_t count, const std::function<void(std::size_t)>& work);

/// As `forEachInParallel`, but what `work` returns is then called one at a time, in the order of the numbers. Only a
/// few wait.
void forEachInOrder(std::size_t count, const std::function<std::function<void()>(std::size_t)>& work);

struct ProcessResult {
  bool succeeded = false;
  bool timedOut = false;
  std::optional<int> exitStatus;  ///< Null if it was killed.
  Bytes output;
  Bytes errors;
};

/// Runs a program in `folder`, without a shell or input. When the time is up, it and its children are killed.
ProcessResult runProcess(const std::vector<std::string>& command, const std::string& folder,
                         std::chrono::milliseconds limit);

/// The absolute path of a program, looked up in PATH unless `name` has a slash; null if there is none.
std::optional<std::string> findProgram(const std::string& name);

/// Nobody reads standard output any more.
struct ClosedPipe : std::exception {};

/// To standard output. Throws ClosedPipe, or RunError for another failure.
void printResult(std::string_view text);
/// To standard error.
void printMessage(std::string_view text);

bool messagesGoToTerminal();
bool resultsHaveColour();
bool messagesHaveColour();

/// A bar on standard error, if that is a terminal and the run is long enough to need one.
class Progress : boost::noncopyable {
 public:
  Progress(std::size_t total, bool wanted, std::string_view what = "files");
  ~Progress();

  /// Safe for several threads.
  void step();

 private:
  std::size_t total_;
  std::string_view what_;
  bool enabled_;
  bool drawn_ = false;
  std::atomic<std::size_t> done_ = 0;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point nextDrawing_;
};

}  // namespace cobfree

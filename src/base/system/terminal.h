#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <string_view>

#include "base/system/files.h"
#include <boost/core/noncopyable.hpp>

namespace cobfree {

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

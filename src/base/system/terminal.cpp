

#include "base/system/lifetime.h"
#include "base/system/native.h"
#include "base/system/process.h"

namespace cobfree {
namespace {

using namespace std::chrono_literals;

bool isLively(Stream stream) { return takesEscapes(stream) && environment("TERM") != "dumb"; }

}  // namespace

void printResult(std::string_view text) {
  try {
    put(Stream::Results, text);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) throw ClosedPipe();
    throw RunError("cannot write to standard output: " + error.code().message());
  }
}

void printMessage(std::string_view text) {
  try {
    put(Stream::Messages, text);
  } catch (const std::system_error&) {
    return;  // There is nowhere left to say so.
  }
}

bool messagesGoToTerminal() { return isTerminal(Stream::Messages); }
bool resultsHaveColour() { return isLively(Stream::Results) && environment("NO_COLOR").empty(); }
bool messagesHaveColour() { return isLively(Stream::Messages) && environment("NO_COLOR").empty(); }

Progress::Progress(std::size_t total, bool wanted, std::string_view what)
    : total_(total),
      what_(what),
      enabled_(wanted && isLively(Stream::Messages)),
      nextDrawing_(std::chrono::steady_clock::now() + 250ms) {}

Progress::~Progress() {
  if (drawn_) printMessage("\r\x1b[K");
}

void Progress::step() {
  constexpr std::size_t kWidth = 30;
  if (!enabled_) return;
  const std::size_t done = std::min(++done_, total_);
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock.owns_lock() || std::chrono::steady_clock::now() < nextDrawing_) return;
  nextDrawing_ = std::chrono::steady_clock::now() + 100ms;
  drawn_ = true;
  printMessage(
      fmt::format("\r[{:<{}}] {} of {} {}", std::string(done * kWidth / total_, '#'), kWidth, done, total_, what_));
}

}  // namespace cobfree

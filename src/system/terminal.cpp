#include "system/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "system/lifetime.h"

namespace cobfree {
namespace {

using namespace std::chrono_literals;

bool isTerminal(int descriptor) { return ::isatty(descriptor) != 0 && environment("TERM") != "dumb"; }

bool put(std::string_view text, std::FILE* stream) {
  return text.empty() || (std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0);
}

}  // namespace

void printResult(std::string_view text) {
  if (put(text, stdout)) return;
  if (errno == EPIPE) throw ClosedPipe();
  throw RunError("cannot write to standard output: " + std::generic_category().message(errno));
}

void printMessage(std::string_view text) { put(text, stderr); }

bool messagesGoToTerminal() { return ::isatty(STDERR_FILENO) != 0; }

bool resultsHaveColour() { return isTerminal(STDOUT_FILENO) && environment("NO_COLOR").empty(); }

bool messagesHaveColour() { return isTerminal(STDERR_FILENO) && environment("NO_COLOR").empty(); }

Progress::Progress(std::size_t total, bool wanted, std::string_view what)
    : total_(total),
      what_(what),
      enabled_(wanted && isTerminal(STDERR_FILENO)),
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

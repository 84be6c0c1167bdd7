#include "base/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <thread>

#include "base/system/lifetime.h"
#include "base/system/native.h"
#include "base/system/posix/calls.h"
#include "base/text/paths.h"
#include "base/text/text.h"

namespace cobfree {
namespace {

using Clock = std::chrono::steady_clock;

struct Pipe {
  File readEnd, writeEnd;

  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throwSystemError();
    readEnd = File(ends[0]);
    writeEnd = File(ends[1]);
  }
};

pid_t spawn(std::vector<std::string> command, const std::string& folder, const File& output, const File& errors) {
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, descriptorOf(output), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, descriptorOf(errors), STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  pid_t child = 0;
  const int error = posix_spawn(&child, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw RunError(fmt::format("cannot run {}: {}", printable(command[0]), std::generic_category().message(error)));
  return child;
}

/// Reads both pipes to their end; false if the deadline or the size limit comes first.
bool collect(std::array<pollfd, 2> pipes, std::array<Bytes*, 2> sinks, Clock::time_point deadline) {
  std::array<char, 65536> buffer{};
  while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    if (left <= 0) return false;
    if (::poll(pipes.data(), pipes.size(), static_cast<int>(left)) <= 0) continue;
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      if (pipes.at(i).revents == 0) continue;
      const ssize_t count = ::read(pipes.at(i).fd, buffer.data(), buffer.size());
      if (count > 0) sinks.at(i)->append({buffer.data(), static_cast<std::size_t>(count)});
      if (count == 0 || (count < 0 && errno != EINTR)) pipes.at(i).fd = -1;
      if (sinks.at(i)->size() > 2 * kLargestFile) return false;
    }
  }
  return true;
}

}  // namespace

ProcessResult runProcess(const std::vector<std::string>& command, const std::string& folder,
                         std::chrono::milliseconds limit) {
  const Clock::time_point deadline = Clock::now() + limit;
  Pipe output;
  Pipe errors;
  std::optional<Uninterrupted> hold(std::in_place);
  const pid_t child = spawn(command, folder, File(std::move(output.writeEnd)), File(std::move(errors.writeEnd)));
  const WatchedGroup watched(child);
  hold.reset();
  ProcessResult result;
  result.timedOut =
      !collect({pollfd{descriptorOf(output.readEnd), POLLIN, 0}, pollfd{descriptorOf(errors.readEnd), POLLIN, 0}},
               {&result.output, &result.errors}, deadline);
  int status = -1;
  while (!result.timedOut && ::waitpid(child, &status, WNOHANG) == 0) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    result.timedOut = Clock::now() > deadline;
  }
  if (result.timedOut) {
    killGroup(child);
    ::waitpid(child, &status, 0);
  }
  result.succeeded = !result.timedOut && status == 0;
  if (!result.timedOut && WIFEXITED(status)) result.exitStatus = WEXITSTATUS(status);
  return result;
}

std::optional<std::string> findProgram(const std::string& name) {
  const std::string listed = contains(name, '/') ? "." : environment("PATH");
  for (const std::string& folder : pathsInList(listed.empty() ? "/usr/bin:/bin" : listed)) {
    const std::string path = anchored(seenFrom(folder, name));
    if (::access(path.c_str(), X_OK) == 0 && kindAt(path) == FileKind::Regular) return path;
  }
  return std::nullopt;
}

unsigned processorCount() {
  static const unsigned count = [] {
    cpu_set_t allowed;
    const unsigned all = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0
                             ? static_cast<unsigned>(CPU_COUNT(&allowed))
                             : std::thread::hardware_concurrency();
    return std::max(1U, std::min(all, processorQuota("/").value_or(all)));
  }();
  return count;
}

void put(Stream stream, std::string_view text) {
  std::FILE* const file = stream == Stream::Results ? stdout : stderr;
  if (!text.empty() && (std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0))
    throwSystemError();
}

bool isTerminal(Stream stream) { return ::isatty(stream == Stream::Results ? STDOUT_FILENO : STDERR_FILENO) != 0; }

bool takesEscapes(Stream stream) { return isTerminal(stream); }

}  // namespace cobfree

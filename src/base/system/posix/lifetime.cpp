#include "base/system/lifetime.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "base/system/native.h"
#include "base/system/posix/calls.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

[[noreturn]] void endBy(int number) {
  static_cast<void>(std::signal(number, SIG_DFL));
  sigset_t one;
  sigemptyset(&one);
  sigaddset(&one, number);
  ::pthread_sigmask(SIG_UNBLOCK, &one, nullptr);
  static_cast<void>(std::raise(number));
  std::_Exit(128 + number);
}

void awaitInterrupt(sigset_t interrupts) {
  int number = 0;
  while (::sigwait(&interrupts, &number) != 0) {
  }
  clearUpForExit();
  endBy(number);
}

}  // namespace

void prepareProcess() {
#if defined(__GLIBC__)
  // Each member's buffers are freed before the next is read. Keeping that memory saves a page fault for every 4 KiB.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);  // NOLINT(concurrency-mt-unsafe): there is one thread yet
  mallopt(M_TRIM_THRESHOLD, 32 << 20);  // NOLINT(concurrency-mt-unsafe)
#endif
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  // A scheduler may pass this on as ignored, and then no child's exit status can be had.
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  sigset_t interrupts;
  sigemptyset(&interrupts);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action {};
    if (::sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) sigaddset(&interrupts, number);
  }
  ::pthread_sigmask(SIG_BLOCK, &interrupts, nullptr);
  try {
    std::thread(awaitInterrupt, interrupts).detach();
  } catch (const std::system_error&) {
    ::pthread_sigmask(SIG_UNBLOCK, &interrupts, nullptr);
  }
}

void endByClosedPipe() { endBy(SIGPIPE); }

std::vector<std::string> commandWords(int count, char** words) { return {words + 1, words + count}; }

std::string environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return value == nullptr ? "" : value;
}

std::uint64_t processNumber() { return static_cast<std::uint64_t>(::getpid()); }

void killGroup(Handle group) { ::kill(-static_cast<pid_t>(group), SIGKILL); }

std::string temporaryFolder() { return "/tmp"; }

std::optional<std::string> makePrivateFolder(const std::string& start) {
  std::string path = start + "XXXXXX";
  return ::mkdtemp(path.data()) != nullptr ? std::optional(path) : std::nullopt;
}

// The mark says that the folder was locked, so that a lock which can be had means that its run has ended.
File claimFolder(const std::string& folder, std::string_view mark) {
  File lock = File::open(folder);
  if (::flock(descriptorOf(lock), LOCK_EX) == 0)
    ::close(::open(below(folder, mark).c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600));
  return lock;
}

bool isAbandoned(const std::string& folder, std::string_view mark) {
  const FileStatus status = statusAt(folder);
  return status.kind == FileKind::Folder && status.owner == ::geteuid() && statusOf(below(folder, mark)) &&
         ::flock(descriptorOf(File::open(folder)), LOCK_EX | LOCK_NB) == 0;
}

}  // namespace cobfree

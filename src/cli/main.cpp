#include <malloc.h>

#include <csignal>

#include "cli/commands.h"

int main(int count, char** words) {
#if defined(__GLIBC__)
  // Each member's buffers are freed before the next is read. Keeping that memory saves a page fault for every 4 KiB.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);  // NOLINT(concurrency-mt-unsafe): there is one thread yet
  mallopt(M_TRIM_THRESHOLD, 32 << 20);  // NOLINT(concurrency-mt-unsafe)
#endif
  // A limit on the size of files then fails one write, like a full disk, instead of ending the run.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  return cobfree::runCommandLine({words + 1, words + count});
}

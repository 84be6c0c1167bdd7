#include <charconv>
#include <condition_variable>
#include <thread>

#include "base/system/process.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

/// `limits` has the microseconds that may be used, and those of the period. For no limit the first is `max` or -1.
std::optional<unsigned> quotaIn(std::string_view limits) {
  std::array<std::uint64_t, 2> numbers{};
  for (std::uint64_t& number : numbers) {
    const std::string_view field = takeField(limits);
    if (std::from_chars(field.data(), field.data() + field.size(), number).ec != std::errc() || number == 0)
      return std::nullopt;
  }
  return static_cast<unsigned>(std::min<std::uint64_t>((numbers[0] + numbers[1] - 1) / numbers[1], 1U << 20));
}

constexpr std::size_t kWaitingPerThread = 8;

unsigned jobLimit = 0;

std::size_t threadsFor(std::size_t count) {
  return std::min<std::size_t>(count, jobLimit == 0 ? processorCount() : jobLimit);
}

/// Runs `body` on this thread and on others, as many as the system grants. `stop` is called after an exception.
void runThreads(std::size_t count, const std::function<void()>& stop, const std::function<void(std::size_t)>& body) {
  std::mutex mutex;
  std::exception_ptr failure;
  const auto guarded = [&](std::size_t own) {
    try {
      body(own);
    } catch (...) {
      stop();
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> others;
    others.reserve(count);
    try {
      for (std::size_t own = 1; own < count; ++own) others.emplace_back(guarded, own);
    } catch (const std::system_error&) {
      // The threads that there are do all the work.
    }
    if (count > 0) guarded(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

std::optional<unsigned> processorQuota(const std::string& root) {
  const auto content = [&](const std::string& path) { return readSmallFile(below(root, path)).value_or(""); };
  std::optional<unsigned> least;
  const std::string groups = content("proc/self/cgroup");
  for (std::string_view lines = groups; !lines.empty();) {
    std::string_view group = takeLine(lines);
    takeUntil(group, ':');
    const std::string controllers(takeUntil(group, ':'));
    if (!controllers.empty() && !contains(',' + controllers + ',', ",cpu,")) continue;
    // Each group above sets a limit too, and a container may see its own as the topmost.
    for (bool top = false; !top; group = folderOf(group)) {
      top = group.empty();
      const std::string folder = below("sys/fs/cgroup", controllers).append(group);
      const std::optional<unsigned> quota = quotaIn(controllers.empty() ? content(folder + "/cpu.max")
                                                                        : content(folder + "/cpu.cfs_quota_us") + ' ' +
                                                                              content(folder + "/cpu.cfs_period_us"));
      if (quota && (!least || *quota < *least)) least = quota;
    }
  }
  return least;
}

void setJobs(unsigned jobs) { jobLimit = jobs; }

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
  const std::size_t threads = threadsFor(count);
  std::vector<std::atomic<std::size_t>> next(threads);
  for (std::size_t stretch = 0; stretch < threads; ++stretch) next[stretch] = count * stretch / threads;
  std::atomic<bool> failed = false;
  runThreads(
      threads, [&] { failed = true; },
      [&](std::size_t own) {
        for (std::size_t turn = 0; turn < threads; ++turn) {
          const std::size_t stretch = (own + turn) % threads;
          for (std::size_t at = 0; !failed && (at = next[stretch]++) < count * (stretch + 1) / threads;) work(at);
        }
      });
}

void forEachInBulk(std::size_t count, const std::function<void(std::size_t)>& work) {
  constexpr std::size_t kFew = 8;
  if (count > kFew) return forEachInParallel(count, work);
  for (std::size_t at = 0; at < count; ++at) work(at);
}

void forEachInOrder(std::size_t count, const std::function<std::function<void()>(std::size_t)>& work) {
  const std::size_t threads = threadsFor(count);
  std::mutex mutex;
  std::condition_variable advanced;
  std::map<std::size_t, std::function<void()>> waiting;
  std::size_t begun = 0;
  std::size_t ended = 0;
  const auto stop = [&] {
    const std::scoped_lock lock(mutex);
    begun = count;
    advanced.notify_all();
  };
  runThreads(threads, stop, [&](std::size_t) {
    for (std::unique_lock lock(mutex);;) {
      advanced.wait(lock, [&] { return begun == count || begun < ended + kWaitingPerThread * threads; });
      if (begun == count) return;
      const std::size_t at = begun++;
      lock.unlock();
      std::function<void()> rest = work(at);
      lock.lock();
      waiting.emplace(at, std::move(rest));
      // The entry that is due is taken out before the lock is given up, so only one thread is ever in here.
      while (auto due = waiting.extract(ended)) {
        lock.unlock();
        if (due.mapped()) due.mapped()();
        lock.lock();
        ++ended;
        advanced.notify_all();
      }
    }
  });
}

}  // namespace cobfree

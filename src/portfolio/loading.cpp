#include "portfolio/loading.h"

#include <condition_variable>
#include <mutex>

#include "base/system/parallel.h"

namespace cobfree {

namespace {

/// The members that are worked on at one time have no more bytes, unless one is alone. A member takes up to about ten
/// times its size in memory.
constexpr std::size_t kBytesInFlight = std::size_t{8} << 20;

class MemoryBound {
 public:
  /// Waits until there is room for `bytes`. Null if memory runs out.
  std::optional<InOrder> tryWork(std::size_t bytes, const MemberWork& work, std::size_t index) {
    const std::size_t share = std::clamp<std::size_t>(bytes, 1, kBytesInFlight);
    take(share);
    const auto release = [&](MemoryBound* /*bound*/) { giveBack(share); };
    const std::unique_ptr<MemoryBound, decltype(release)> held(this, release);
    try {
      return work(index);
    } catch (const std::bad_alloc&) {
      return std::nullopt;
    }
  }

 private:
  void take(std::size_t share) {
    const std::scoped_lock turn(queue_);
    std::unique_lock lock(mutex_);
    released_.wait(lock, [&] { return taken_ + share <= kBytesInFlight; });
    taken_ += share;
  }

  void giveBack(std::size_t share) {
    const std::scoped_lock lock(mutex_);
    taken_ -= share;
    released_.notify_one();
  }

  std::size_t taken_ = 0;
  std::mutex queue_;  ///< Held by the one who waits, so that small members do not pass a large one.
  std::mutex mutex_;
  std::condition_variable released_;
};

}  // namespace

void forEachMember(const MemberSizes& members, const MemberWork& work, Order order, const MemberWork& withoutMemory) {
  MemoryBound bound;
  const MemberWork bounded = [&](std::size_t index) {
    for (const std::size_t bytes : {members.of(index), kBytesInFlight}) {
      if (std::optional<InOrder> rest = bound.tryWork(bytes, work, index)) return std::move(*rest);
    }
    if (!withoutMemory) throw std::bad_alloc();
    return withoutMemory(index);
  };
  if (order == Order::Members) return forEachInOrder(members.count, bounded);
  forEachInParallel(members.count, bounded);
}

Content load(const Member& member, bool startOnly) {
  constexpr std::size_t kStartSize = std::size_t{80} * 1024;
  const File file = File::open(member.file);
  const FileStatus status = file.status();
  Content content;
  content.mode = status.mode & member.allowedMode;
  content.group = status.group;
  content.tooLarge = !member.deck && status.size > (startOnly ? kStartSize : kLargestFile);
  const std::size_t size = member.deck ? member.deck->size : content.tooLarge ? kStartSize : status.size;
  content.bytes = file.read(member.deck ? member.deck->offset : 0, size);
  if (member.deck) content.bytes = unpack(content.bytes.view(), member.deck->packing);
  if (member.crlf && !content.tooLarge) content.bytes = Bytes(withLineEnds(content.bytes.view(), *member.crlf));
  return content;
}

}  // namespace cobfree

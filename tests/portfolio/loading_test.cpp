#include <atomic>
#include <thread>

#include "base/system/process.h"
#include "portfolio/walk.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(ForEachMember, LeavesALargeMemberAlone) {
  setJobs(4);
  std::atomic<int> inside = 0;
  forEachMember({100, [](std::size_t) { return kLargestFile; }}, [&](std::size_t) {
    EXPECT_EQ(++inside, 1);
    std::this_thread::yield();
    --inside;
    return InOrder();
  });
  setJobs(0);
}

TEST(ForEachMember, GivesUpOnAMemberAfterASecondLackOfMemory) {
  std::string calls;
  const auto work = [&](std::size_t) -> InOrder {
    calls += "work ";
    throw std::bad_alloc();
  };
  forEachMember({1, [](std::size_t) { return std::size_t{1}; }}, work, Order::Members,
                [&](std::size_t) { return [&] { calls += "without"; }; });
  EXPECT_EQ(calls, "work work without");
}

}  // namespace
}  // namespace cobfree::test

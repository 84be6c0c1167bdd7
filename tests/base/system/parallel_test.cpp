#include <atomic>
#include <numeric>

#include "base/system/process.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

class FourJobs : public testing::Test {
 protected:
  static constexpr std::size_t kCount = 1000;

  void SetUp() override { setJobs(4); }
  void TearDown() override { setJobs(0); }
};

TEST_F(FourJobs, DoEachPieceOfWorkOnce) {
  std::vector<int> calls(kCount);
  forEachInParallel(kCount, [&](std::size_t at) { ++calls[at]; });
  EXPECT_THAT(calls, testing::Each(1));
}

TEST_F(FourJobs, HandOverResultsInOrder) {
  std::vector<std::size_t> order;
  forEachInOrder(kCount, [&](std::size_t at) { return [&order, at] { order.push_back(at); }; });
  std::vector<std::size_t> expected(kCount);
  std::iota(expected.begin(), expected.end(), 0);
  EXPECT_EQ(order, expected);
}

TEST_F(FourJobs, PassAnExceptionOnToTheCaller) {
  const auto fail = [](std::size_t at) -> std::function<void()> {
    if (at == kCount / 2) throw std::out_of_range("work");
    return {};
  };
  EXPECT_THROW(forEachInParallel(kCount, fail), std::out_of_range);
  EXPECT_THROW(forEachInOrder(kCount, fail), std::out_of_range);
}

}  // namespace
}  // namespace cobfree::test

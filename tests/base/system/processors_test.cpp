#include "base/system/process.h"
#include "support/scratch.h"

namespace cobfree::test {
namespace {

std::optional<unsigned> quotaOf(const Tree& files) {
  const Scratch scratch;
  scratch.put("root", files);
  return processorQuota(scratch / "root");
}

TEST(ProcessorQuota, IsTheLeastOfAllGroupsAboveRoundedUp) {
  EXPECT_EQ(quotaOf({{"proc/self/cgroup", "0::/jobs/night\n"},
                     {"sys/fs/cgroup/jobs/night/cpu.max", "max 100000\n"},
                     {"sys/fs/cgroup/jobs/cpu.max", "150000 100000\n"},
                     {"sys/fs/cgroup/cpu.max", "800000 100000\n"}}),
            2U);
}

TEST(ProcessorQuota, IsFoundInTheOlderLayoutToo) {
  Tree files{{"proc/self/cgroup", "5:cpuset:/a\n4:cpu,cpuacct:/docker/1\n"},
             {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
             {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}};
  EXPECT_EQ(quotaOf(files), 1U);
  files["sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us"] = "-1\n";
  EXPECT_EQ(quotaOf(files), std::nullopt);
}

}  // namespace
}  // namespace cobfree::test

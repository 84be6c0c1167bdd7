#include "base/system/process.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

ProcessResult runShell(const std::string& script, std::chrono::milliseconds limit = std::chrono::minutes(1)) {
  return runProcess({findProgram("sh").value(), "-c", script, "$A; *"}, "/", limit);
}

TEST(Process, GetsItsWordsAsTheyAreAndNoInput) {
  const ProcessResult result = runShell("cat; echo \"$0\"; pwd >&2");
  EXPECT_TRUE(result.succeeded);
  EXPECT_EQ(result.output.view(), "$A; *\n");
  EXPECT_EQ(result.errors.view(), "/\n");
}

TEST(Process, OneThatIsKilledHasNoExitStatus) {
  EXPECT_EQ(runShell("exit 3").exitStatus, 3);
  EXPECT_EQ(runShell("kill -9 $$").exitStatus, std::nullopt);
}

TEST(Process, EndsWhenItsTimeIsUp) {
  const ProcessResult result = runShell("sleep 1000 & sleep 1000", std::chrono::milliseconds(20));
  EXPECT_TRUE(result.timedOut);
  EXPECT_FALSE(result.succeeded);
}

TEST(Process, AFolderIsNoProgram) { EXPECT_EQ(findProgram("/"), std::nullopt); }

}  // namespace
}  // namespace cobfree::test

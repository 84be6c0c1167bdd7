#include "portfolio/compiler/cross_check.h"
#include "support/scratch.h"

namespace cobfree::test {
namespace {

TEST(Fingerprint, FollowsThePathsThatArgumentsNameAndNoOthers) {
  const Scratch scratch;
  const std::string folder = scratch / "books";
  std::string content;
  const auto follows = [&](const std::vector<std::string>& arguments) {
    scratch.put("books", {{"A", content += "more"}});
    const Digest before = fingerprintOf(arguments);
    scratch.put("books", {{"A", content += "more"}});
    return fingerprintOf(arguments) != before;
  };
  EXPECT_TRUE(follows({"-I" + folder}));
  EXPECT_TRUE(follows({"-I", folder}));
  EXPECT_TRUE(follows({"-conf=" + folder + "/A"}));
  EXPECT_FALSE(follows({"-Irelative" + folder}));
  EXPECT_FALSE(follows({"-DHOME=" + folder}));
}

}  // namespace
}  // namespace cobfree::test

#include "base/text/paths.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Paths, StartAtARootADriveOrAServer) {
  for (const std::string_view path : {"/a", "C:/a", "c:", "//host/share"}) EXPECT_EQ(seenFrom("x", path), path);
  EXPECT_EQ(seenFrom("x", "C:a"), "x/C:a");
  EXPECT_EQ(seenFrom("", "a"), "a");
}

TEST(Paths, ANormalOneHasNoDetours) {
  EXPECT_EQ(normalPath("./a//b/../c/"), "a/c");
  EXPECT_EQ(normalPath("a/../../b"), "../b");
  EXPECT_EQ(normalPath("a/.."), ".");
}

TEST(Paths, NothingIsAboveARoot) {
  EXPECT_EQ(normalPath("/../a"), "/a");
  EXPECT_EQ(normalPath("C:/a/../../b"), "C:/b");
  EXPECT_EQ(normalPath("//host/share/./a"), "//host/share/a");
}

TEST(Paths, AWayDownStartsAtAWholeName) {
  EXPECT_EQ(spelledPathUnder("/a/b", "/a/b/c/d"), "c/d");
  EXPECT_EQ(spelledPathUnder("/", "/a"), "a");
  EXPECT_EQ(spelledPathUnder("/a/b", "/a/bc"), std::nullopt);
}

}  // namespace
}  // namespace cobfree::test

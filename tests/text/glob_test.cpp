#include "text/glob.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Glob, MatchesLikeAnIgnoreFile) {
  for (const char* glob :
       {"*.cpy", "A.CPY", "lib", "lib/", "src/lib/*", "src/**/a.cpy", "**/a.*", "/src", "[a-c].cp?"}) {
    EXPECT_TRUE(matchesAny({glob}, "src/lib/a.cpy")) << glob;
  }
  for (const char* glob : {"*.cbl", "src/*.cpy", "/lib", "lib/a.cpy", "li", ""})
    EXPECT_FALSE(matchesAny({glob}, "src/lib/a.cpy")) << glob;
}

}  // namespace
}  // namespace cobfree::test

#include <random>

#include "base/text/paths.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Glob, MatchesLikeAnIgnoreFile) {
  for (const char* glob :
       {"*.cpy", "A.CPY", "lib", "lib/", "src/lib/*", "src/**/a.cpy", "**/a.*", "/src", "[a-c].cp?"}) {
    EXPECT_TRUE(GlobSet({std::string(glob)}).matches("src/lib/a.cpy")) << glob;
  }
  for (const char* glob : {"*.cbl", "src/*.cpy", "/lib", "lib/a.cpy", "li", ""})
    EXPECT_FALSE(GlobSet({std::string(glob)}).matches("src/lib/a.cpy")) << glob;
}

TEST(Glob, ASetFindsWhatEachGlobFindsAlone) {
  std::mt19937 dice(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  const auto textOf = [&](std::vector<std::string_view> parts) {
    std::string text;
    for (std::size_t count = 1 + dice() % 6; count > 0; --count) text += parts[dice() % parts.size()];
    return text;
  };
  std::vector<std::string> globs;
  GlobSet set;
  for (std::size_t number = 0; number < 400; ++number)
    set.add(globs.emplace_back(
                textOf({"a", "B", "ab", "/", "*", "**", "?", "[a-b]", "[", "]", "\\*", ".", "abababababab"})),
            number);
  for (int round = 0; round < 200; ++round) {
    const std::string path = textOf({"a", "b", "AB", "/", "*", "[", "]", ".", "abababababab"}) + "a";
    std::set<std::size_t> expected;
    for (std::size_t number = 0; number < globs.size(); ++number) {
      if (matchesGlob(globs[number], path)) expected.insert(number);
    }
    EXPECT_EQ(set.matching(path), expected) << path;
  }
}

}  // namespace
}  // namespace cobfree::test

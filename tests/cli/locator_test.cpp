#include "cli/locator.h"

#include "support/scratch.h"

namespace cobfree::test {
namespace {

class Places : public testing::Test {
 protected:
  Places() {
    scratch_.put("free", {{"my lib/A.cpy", fmt::format("{}    MOVE 1 TO A.\n    EXIT.\n", kFree)},
                          {"NEW.cpy", fmt::format("{}EXIT.\n", kFree)},
                          {".cobfree/manifest", ""}});
    scratch_.put("cards", {{"my lib/A.cpy",
                            "000100     MO\n000200-    VE 1\n000300-    \n000400      TO A.\n000500     EXIT.\n"}});
  }

  Locator locator(std::string_view from = "free", std::string_view to = "cards") {
    return {scratch_ / from, scratch_ / to, profile_};
  }
  /// `line` as it is rewritten, without the folder of the cards.
  std::string rewritten(std::string_view line) {
    std::string text = locator().rewrite(line);
    const std::string folder = scratch_ / "cards";
    for (std::size_t at = 0; (at = text.find(folder)) != kNone;) text.replace(at, folder.size(), "TO");
    return text;
  }

 private:
  Scratch scratch_;
  Profile profile_{std::string(kDefaultProfile), {}, {}};
};

TEST_F(Places, AreFoundAsCompilersWriteThem) {
  EXPECT_EQ(rewritten("my lib/A.cpy:3: error: x"), "TO/my lib/A.cpy:5: error: x");
  EXPECT_EQ(rewritten("in 'my lib/A.cpy(2)' and my lib/A.cpy:3"), "in 'TO/my lib/A.cpy(1)' and TO/my lib/A.cpy:5");
  EXPECT_EQ(rewritten("\x1b[01mmy lib/A.cpy:3:"), "\x1b[01mTO/my lib/A.cpy:5:");
}

TEST_F(Places, TheLineAfterTheLastIsTheLast) { EXPECT_EQ(rewritten("my lib/A.cpy:4:"), "TO/my lib/A.cpy:5:"); }

TEST_F(Places, AllElseStaysAsItIs) {
  for (const std::string_view line :
       {"my lib/A.cpy:9:", "my lib/A.cpy:0:", "my lib/A.cpy:3x", "B.cpy:1:", "NEW.cpy:2:", "at 12:30"})
    EXPECT_EQ(rewritten(line), line);
}

TEST_F(Places, AMemberWithoutANamesakeSaysWhy) {
  EXPECT_THAT(locator().read("NEW.cpy").fault, testing::EndsWith("cards/NEW.cpy cannot be read"));
}

TEST_F(Places, OurOwnFilesAreNoMembers) {
  EXPECT_THAT(locator().paths(), testing::ElementsAre("NEW.cpy", "my lib/A.cpy"));
}

TEST_F(Places, NeedTwoOfAKind) {
  EXPECT_THROW(locator("free/NEW.cpy", "cards"), RunError);
  EXPECT_THROW(locator("free", "nothing"), RunError);
}

}  // namespace
}  // namespace cobfree::test

#include "cli/comparison.h"

#include "support/scratch.h"

namespace cobfree::test {
namespace {

class TwoFolders {
 public:
  TwoFolders(const Tree& old, const Tree& now) {
    scratch_.put("old", old);
    scratch_.put("new", now);
  }

  /// What `verify` finds for each member.
  std::string verdicts() {
    constexpr std::array kNames{"same", "lost-remarks", "differs", "missing", "unreadable", "skipped"};
    std::vector<std::string_view> all;
    for (const Comparison& one :
         compareTrees(walk(optionsFor("old"), profile_), walk(optionsFor("new"), profile_), false, {}).members)
      all.emplace_back(kNames.at(static_cast<std::size_t>(one.verdict)));
    return fmt::to_string(fmt::join(all, " "));
  }

 private:
  [[nodiscard]] WalkOptions optionsFor(std::string_view folder) const { return {.sources = {scratch_ / folder}}; }

  Scratch scratch_;
  Profile profile_{std::string(kDefaultProfile), {}, {}};
};

constexpr const char* kOnCards = "000100     MOVE 1 TO A.\n000200*WHY\n";
std::string declaredFree(std::string_view text) { return std::string(kFree).append(text); }

TEST(Comparison, TellsALostCommentFromAChangedProgram) {
  EXPECT_EQ(TwoFolders({{"A.cpy", kOnCards}, {"B.cpy", kOnCards}, {"C.cpy", kOnCards}},
                       {{"A.cpy", declaredFree("MOVE 1\nTO A.\n*>WHY\n")},
                        {"B.cpy", declaredFree("MOVE 1 TO A.\n")},
                        {"C.cpy", declaredFree("MOVE 2 TO A.\n*>WHY\n")}})
                .verdicts(),
            "same lost-remarks differs");
}

TEST(Comparison, AMemberMustBeOnBothSides) {
  EXPECT_EQ(TwoFolders({{"A.cpy", kOnCards}}, {{"B.cpy", kOnCards}}).verdicts(), "missing missing");
}

TEST(Comparison, OtherFilesMustKeepTheirBytes) {
  EXPECT_EQ(
      TwoFolders({{"A.jcl", "//A JOB\n"}, {"B.jcl", "//B JOB\n"}}, {{"A.jcl", "//A JOB\n"}, {"B.jcl", "//B  JOB\n"}})
          .verdicts(),
      "skipped differs");
}

TEST(Comparison, AnOriginalWithAnErrorProvesNothing) {
  EXPECT_EQ(TwoFolders({{"A.cpy", "           DISPLAY 'A\n"}}, {{"A.cpy", declaredFree("DISPLAY 'A'\n")}}).verdicts(),
            "unreadable");
}

TEST(Comparison, ACallerMustStillReadItsBookInTheBooksForm) {
  const Tree old{{"B.cpy", kOnCards}, {"P.cbl", std::string(kProgram) + "           COPY B.\n"}};
  Tree now{{"B.cpy", kOnCards}, {"P.cbl", declaredFree("PROGRAM-ID. P.\nPROCEDURE DIVISION.\nCOPY B.\n")}};
  EXPECT_EQ(TwoFolders(old, now).verdicts(), "same differs");
  now["B.cpy"] = declaredFree("MOVE 1 TO A.\n*>WHY\n");
  EXPECT_EQ(TwoFolders(old, now).verdicts(), "same same");
}

}  // namespace
}  // namespace cobfree::test

#include "compiler/compiler_words.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(CompilerWords, PiecesAndSpacingDoNotCount) {
  EXPECT_EQ(differenceInWords("#line 1 \"a\"\n move 'A''B' TO x(1).\n",
                              "#line 2 \"b\"\nMOVE \"A'\"-\n\"\" & \"B\" to X (1).\n"),
            "");
}

TEST(CompilerWords, LiteralsAndWordsDo) {
  EXPECT_EQ(differenceInWords("A \"b\" C", "A \"B\" C"), "`\"b\" C` became `\"B\" C`");
  EXPECT_EQ(differenceInWords("A B", "A"), "`B` became the end");
}

TEST(CompilerWords, MarksOfAreaAAndCommasThatTellNothingDoNotCount) {
  EXPECT_EQ(differenceInWords("#area_a\nMOVE A TO B, C", ", MOVE A TO B C"), "");
  EXPECT_NE(differenceInWords("MAX(A, - B)", "MAX(A - B)"), "");
}

}  // namespace
}  // namespace cobfree::test

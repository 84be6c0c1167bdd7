#include "portfolio/compiler/cross_check.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string told(std::string_view original, std::string_view converted) {
  const std::optional<WordsDifference> difference = differenceInWords(original, converted);
  return difference ? difference->text() : "";
}

TEST(CompilerWords, PiecesAndSpacingDoNotCount) {
  EXPECT_EQ(told("#line 1 \"a\"\n move 'A''B' TO x(1).\n", "#line 2 \"b\"\nMOVE \"A'\"-\n\"\" & \"B\" to X (1).\n"),
            "");
}

TEST(CompilerWords, LiteralsAndWordsDo) {
  EXPECT_EQ(told("A \"b\" C", "A \"B\" C"), "`\"b\" C` became `\"B\" C`");
  EXPECT_EQ(told("A B", "A"), "`B` became the end");
}

TEST(CompilerWords, MarksOfAreaAAndCommasThatTellNothingDoNotCount) {
  EXPECT_EQ(told("#area_a\nMOVE A TO B, C", ", MOVE A TO B C"), "");
  EXPECT_NE(told("MAX(A, - B)", "MAX(A - B)"), "");
}

}  // namespace
}  // namespace cobfree::test

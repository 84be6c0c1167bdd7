#include "cobol/syntax/queries.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Separators, AParenthesisIsOpenUpToThePeriod) {
  const Source source = readGood("           MOVE MAX(A,\n      *    )\n               - B) TO C.\n           EXIT.\n");
  EXPECT_TRUE(source.tokensOfLine(2).front().inParentheses());
  EXPECT_FALSE(source.tokensOfLine(2)[3].inParentheses());
  EXPECT_FALSE(source.tokensOfLine(3).front().inParentheses());
  EXPECT_TRUE(endsInTellingComma(source, 0));
}

TEST(Separators, ACommaBeforeANameTellsNothing) {
  EXPECT_FALSE(endsInTellingComma(readGood("           DISPLAY A,\n               B.\n"), 0));
}

TEST(Separators, CommentsMayStandAfterACopy) {
  const Source source =
      readGood("           COPY\n               B.\n      *why\n           EXIT.\n           EXIT.\n");
  EXPECT_FALSE(endsCopy(source, 0));
  EXPECT_TRUE(endsCopy(source, 1));
  EXPECT_TRUE(followsCopy(source, 3));
  EXPECT_FALSE(followsCopy(source, 4));
}

}  // namespace
}  // namespace cobfree::test

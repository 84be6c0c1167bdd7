#include "support/examples.h"

namespace cobfree::test {
namespace {

/// A letter for each line: code, a comment-entry, or another comment.
std::string kindsOfLines(std::string_view bytes) {
  std::string kinds;
  for (const Line& line : readGood(bytes).lines)
    kinds += line.hasProgramText() ? 'c' : line.commentKind == CommentKind::Entry ? 'e' : '*';
  return kinds;
}

TEST(CommentEntry, GoesOnUpToTheNextTextInAreaA) {
  EXPECT_EQ(kindsOfLines("       PROGRAM-ID. P.\n       AUTHOR. O'NEIL\n      *why\n           COPY B.\n"
                         "       PROCEDURE DIVISION.\n           GOBACK.\n"),
            "ce*ecc");
}

TEST(CommentEntry, EndsWithItsLineInFreeForm) {
  EXPECT_EQ(kindsOfLines(fmt::format("{}PROGRAM-ID. P.\nAUTHOR. O'NEIL\n      PROCEDURE DIVISION.\n", kFree)), "*cec");
}

TEST(FloatingComment, DoesNotStartInsideALiteral) {
  const Source source = readGood("           DISPLAY 'IT''S *> HERE' *> isn't\n");
  EXPECT_EQ(source.lines[0].codeText(), "DISPLAY 'IT''S *> HERE'");
  EXPECT_EQ(source.lines[0].commentText(), " isn't");
}

TEST(Continuation, EachByteOfAJoinedLineKnowsItsCard) {
  const Source source = readGood("           MO\n      *why\n      -      VE A TO B.\n");
  EXPECT_EQ(source.logicalText(source.lines[0]), "MOVE A TO B.");
  EXPECT_EQ(source.lastLineOf(0), 2U);
  const Location place = source.locateLogical(0, 5);
  EXPECT_EQ(fmt::format("{}:{}", place.line, place.column), "3:17");
}

}  // namespace
}  // namespace cobfree::test

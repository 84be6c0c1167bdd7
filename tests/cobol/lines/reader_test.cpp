#include "cobol/lexer/lexer.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string logicalOf(std::string_view bytes) { return logicalConversion(readGood(bytes)); }

std::string wordsOf(std::string_view bytes) {
  const Source source = readGood(bytes);
  std::string text;
  for (const Token& token : source.tokens()) {
    if (!token.isSeparator()) text.append(source.textOf(token)).append("|");
  }
  return text;
}

TEST(Logical, DropsCommentsAndJoinsContinuations) {
  EXPECT_EQ(logicalOf("000100     MO *> half\n      *why\n\n      -    VE A\n      D  B.\n       >>TURN X\n"
                      "       >>SOURCE FREE\nC \"D \"-\n  \"E\"\n"),
            "    MOVE A\n>>D   B.\n>>TURN X\nC \"D E\"\n");
}

TEST(Logical, IgnoresWhatIsLeftOfTheStartingColumn) {
  EXPECT_EQ(logicalOf("       >> SOURCE FREE STARTING IN COLUMN 4\n\"*>A\nX\n   >>SOURCE FREE\nB\n"), "A\nB\n");
}

TEST(Words, APictureKeepsItsCommaOrPeriodOnlyBeforeAPeriod) {
  EXPECT_EQ(wordsOf("       PIC 99,\n       VALUE 7.\n"), "PIC|99|VALUE|7|.|");
  EXPECT_EQ(wordsOf("       PICTURE IS\n       99,. PIC 9(2)..\n"), "PICTURE|IS|99,|.|PIC|9(2).|.|");
  EXPECT_EQ(wordsOf("       A(1:2), X'41' ==B.== 1.5.\n"), "A|(|1|:|2|)|X'41'|==|B|.|==|1.5|.|");
}

TEST(Reader, LocatesEachBreachOfTheIndicatorRules) {
  expectRefused("      Q    A\n", "1:7 unknown-indicator");
  expectRefused("       A 'B\n       C\n", "1:10 unclosed-literal");
  expectRefused("       A 'B'-\n", "1:10 unclosed-literal");
  expectRefused("       A 'B\n      -    \"C'\n", "2:12 continuation-quote");
  expectRefused("       A 'B'-\n       C'\n", "2:8 continuation-quote");
  expectRefused("       A 'B'-\n      -    'C'\n", "2:12 mixed-continuation");
  expectRefused("       A 'B\n      -    'C'-\n       'D'\n", "2:12 mixed-continuation");
  expectRefused("      -    A\n", "1:12 nothing-to-continue");
  expectRefused("       A\n       >>TURN X\n      -    B\n", "3:12 nothing-to-continue");
  expectRefused("       A*> why\n", "1:9 comment-needs-space");
  expectRefused("      D    >>D A\n", "1:12 misplaced-debugging");
  expectRefused("       A >>D B\n", "1:10 misplaced-debugging");
  expectRefused("       A\n      -    >>D B\n", "2:12 misplaced-debugging");
  expectRefused("       >>SOURCE WIDE\n", "1:17 bad-directive");
  expectRefused("       >>SOURCE FREE STARTING IN COLUMN 0\n", "1:41 bad-directive");
  expectRefused("       >>IF A DEFINED\n       >>SOURCE FREE\n>>END-IF\n", "3:1 conditional-source",
                {"source.format=fixed"});
  expectRefused("000100 >>IF A DEFINED\n000200 >>SOURCE FREE\n>>END-IF\n", "3:1 conditional-source");
  for (const std::string_view pair : {"==", "::", "*>"}) {
    expectRefused(fmt::format("       A {}\n      -    {}B\n", pair[0], pair[1]), "2:12 split-separator");
  }
  expectRefused("       A 'B'\n      -    -\n       'C'\n", "2:12 split-separator");
}

TEST(Reader, NotesANationalLiteralThatIsContinuedInTheFixedWay) {
  EXPECT_EQ(convertBytes(atMargin("N'A") + "      -    'B'\n").places(), "2:12 national-continuation");
}

TEST(Reader, AHeaderOnSeveralLinesOpensTheIdentificationDivision) {
  const Source source = readGood(
      "       IDENTIFICATION\n           DIVISION\n           .\n       AUTHOR.\n           O'NEILL.\n       "
      "PROGRAM-ID. P.\n");
  EXPECT_EQ(source.lines[4].commentKind, CommentKind::Entry);
}

TEST(Outline, SeesAWordThatTouchesThePeriodBeforeIt) {
  const Source source = readGood(
      "       PROGRAM-ID.PAY.ENVIRONMENT DIVISION.\n       SOURCE-COMPUTER. X WITH DEBUGGING MODE.OBJECT-COMPUTER. X.\n"
      "       DATA DIVISION.WORKING-STORAGE SECTION.COPY A.FD.\n       01 P PIC X.COPY B.\n       01 Q REDEFINES "
      "P.COPY C.\n");
  const Outline& outline = source.outline();
  EXPECT_EQ(outline.units.at(0).name, "PAY");
  EXPECT_EQ(outline.debuggingModeLines, std::vector<std::size_t>{1});
  std::string books;
  for (const Statement& copy : outline.statements) books += copy.name + ' ';
  EXPECT_EQ(books, "A.FD B C ");
}

TEST(Outline, FindsUnitsAndStatements) {
  const Source source = readGood(
      "       FUNCTION-ID. F AS 'f_1' IS PROTOTYPE.\n       PROGRAM-ID.\n           P.\n       A. CO\n      -    PY "
      "'b.cpy' OF L\n"
      "           REPLACING ==. COPY== BY ====.\n           DISPLAY 'COPY X.' COPY-1.\n");
  ASSERT_EQ(source.outline().units.size(), 2U);
  EXPECT_EQ(source.outline().units[0].externalName, "f_1");
  EXPECT_TRUE(source.outline().units[0].prototype);
  EXPECT_EQ(source.outline().units[1].name, "P");
  ASSERT_EQ(source.outline().statements.size(), 1U);
  const Statement& copy = source.outline().statements[0];
  EXPECT_EQ(fmt::format("{} {} {}-{}", bookKey(copy.name), copy.library, copy.firstLine, copy.lastLine), "B L 3-5");
}

}  // namespace
}  // namespace cobfree::test

#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Comments, KeepTheirPlace) {
  expectConverts("      *one\n\n      *>two\n           *> three\n       A.   *> four\n      /five\n",
                 "*>one\n\n*>two\n    *> three\nA.   *> four\n*>five [page]\n");
  expectConverts("      /five\n", ">>PAGE five\n", {"target.page_eject=directive"});
  expectConverts("      *one\n       A.\n", "  *>one\n  A.\n", {"target.indent=2"});
}

TEST(Comments, AreWrappedToTheLine) {
  expectConverts("      *one two three four five six seven eight nine ten\n",
                 "*>one two three four five six seven\n*> eight nine ten\n", {"target.max_line=40"});
}

TEST(CommentEntries, EndAtTheNextWordInAreaA) {
  expectConverts(
      "       PROGRAM-ID.\n           SECURITY.\n       AUTHOR.O'HARA\n           COPY THAT.\n       DATA DIVISION.\n",
      "PROGRAM-ID.\n    SECURITY.\n*> AUTHOR.O'HARA\n*>     COPY THAT.\nDATA DIVISION.\n");
  expectConverts(
      "       PROGRAM-ID. P.\n       DATA DIVISION.\n       REMARKS. A.\n       PROCEDURE DIVISION.\n           "
      "EXIT.\n",
      "PROGRAM-ID. P.\nDATA DIVISION.\n*> REMARKS. A.\nPROCEDURE DIVISION.\n    EXIT.\n");
  expectRefused("       REMARKS.\n           GOBACK.\n", "1:8 ambiguous-entry");
}

TEST(Debugging, MicroFocusHasADInColumn1) {
  expectConvertsInProgram("      D    DISPLAY A.\n", "D   DISPLAY A.\n", {"target.debugging=column-1"});
}

TEST(Debugging, HasThreeStyles) {
  const std::string_view lines = "      D    A\n      *why\n      d    B\n           C\n";
  expectConvertsInProgram(lines, ">>D A\n*>why\n>>D B\n    C\n");
  expectConvertsInProgram(lines, ">>IF DEBUGGING-LINES IS DEFINED\n    A\n*>why\n    B\n>>END-IF\n    C\n",
                          {"target.debugging=conditional"});
  expectConvertsInProgram(lines, "*>  A [debug]\n*>why\n*>  B [debug]\n    C\n", {"target.debugging=comment"});
}

TEST(Debugging, LiveLinesStayLive) {
  for (const char* style : {"target.debugging=conditional", "target.debugging=comment"}) {
    expectConverts("       X WITH DEBUGGING MODE.\n      D    A\n", "X WITH DEBUGGING MODE.\n    A\n", {style},
                   "2:12 debugging-live");
    expectRefused("       SOURCE-COMPUTER. X DEBUGGING MODE.\n       PROGRAM-ID. Q.\n      D    DATA DIVISION.\n",
                  "1:8 suspect-text, 3:12 debugging-needed, 3:12 debugging-live", {style});
  }
}

TEST(Directives, KeepTheirPlace) {
  expectConverts("       ADD 1\n       >>TURN EC-SIZE CHECKING ON *> why\n       TO A\n",
                 "ADD 1\n>>TURN EC-SIZE CHECKING ON *> why\nTO A\n", {}, "2:8 turn-inside-statement");
  expectConverts("       A.\n       >>SOURCE FREE *> why\nB.\n>>SOURCE FIXED\n       C.\n", "A.\n*> why\nB.\nC.\n");
}

TEST(Directives, StartingIsLowered) {
  expectConverts("       >>SOURCE FREE STARTING IN COLUMN 7\n      A.\nAM0001*>why\n", "A.\n*>why [id1:AM0001]\n");
}

TEST(Directives, FollowTheProfile) {
  EXPECT_EQ(convertBytes("000100 GOBACK.\n", {"profile=micro-focus"}).bytes,
            "      $SET SOURCEFORMAT\"FREE\"\nGOBACK.\n");
  EXPECT_EQ(convertBytes("000100 GOBACK.\n", {"target.directive=none"}).bytes, "GOBACK.\n");
  EXPECT_EQ(convertBytes("           GOBACK.\n", {"target.directive=none"}).bytes, "    GOBACK.\n");
  expectUnchanged("           GOBACK.\n", {"target.directive=none", "target.indent=7"});
  expectConverts("000100          RCD-1\n", "         RCD-1\n", {"target.directive=none"}, "0:0 directive-needed");
}

TEST(Traps, NoDollarLandsInColumn7OrStartsALine) {
  expectConverts("           \" $5\"\n", "     \" $5\"\n");
  expectConverts("       PIC $$$$9.\n", "   PIC $$$$9.\n");
  expectConverts("       01 W PIC *> why\n           $$9.\n", "01 W PIC $$9. *> why\n");
  expectConverts("       01 WW PIC\n           $9. 01 V PIC\n           $9.\n", "01 WW PIC $9. 01 V PIC $9.\n");
  expectRefused("           $$9.\n", "1:12 cannot-express");
}

TEST(Traps, NoOperatorLandsInAnIndicatorColumn) {
  expectConverts("       A\n       * 3\n       D B\n", "A\n * 3\n D B\n", {"profile=micro-focus"});
}

TEST(Traps, LinesAreMeasuredInBytesToo) {
  std::string member(kProgram);
  std::string part;
  for (int i = 0; i < 60; ++i) part += "語";
  member += "           '" + part + "\n      -    '" + part + "\n      -    '" + part + "\n      -    'X'\n";
  EXPECT_THAT(convertBytes(member, {"source.columns=characters"}).bytes, HasSubstr("'-\n"));
}

TEST(Islands, AreNotNeededForTheSakeOfIndentation) {
  expectConverts(atMargin("ABCDEFGH"), "ABCDEFGH\n", {"target.max_line=40"});
}

TEST(LongLines, LoseTheirIndentationRatherThanCutBeforeAHexadecimalLiteral) {
  expectConverts("                   \"ABCDEFGHIJKLMNOPQRSTUVW\",X\"0A0D\"\n",
                 "\"ABCDEFGHIJKLMNOPQRSTUVW\",X\"0A0D\"\n", {"profile=iso2023", "target.max_line=44"});
}

TEST(LongLines, MayBreakBeforeACommaThatTouchesTheNextWord) {
  expectConverts("           CALL P USING FIRST-ONE SECOND-ONE ,THIRD-ONE\n",
                 "    CALL P USING FIRST-ONE SECOND-ONE\n    ,THIRD-ONE\n", {"target.max_line=40"});
}

TEST(Islands, HoldACopyOfAnUnknownBook) {
  const std::string_view member = "000100 A. COPY\nAM0001     MISSING.\n000300 B.\n";
  expectConverts(member,
                 ">>SOURCE FORMAT IS FIXED\n       A. COPY\nAM0001     MISSING.\n       >>SOURCE FORMAT IS FREE\nB.\n",
                 {}, "1:8 fixed-island");
  EXPECT_EQ(convertBytes(member, {"members.free_copybooks=[miss*]"}).counts[Count::Islands], 0U);
  EXPECT_THAT(convertBytes("COPY MISSING.\n", {"source.format=terminal"}).bytes,
              HasSubstr(">>SOURCE FORMAT IS TERMINAL\n"));
}

TEST(Islands, ThatWereLaidOutAnewAreStable) {
  const std::string member = "PROGRAM-ID. P.\nPROCEDURE DIVISION.\nCALL '" + std::string(294, 'A') +
                             "' USING ONE-LONG-NAME ANOTHER-LONG-NAME.\n";
  EXPECT_EQ(convertBytes(member, {"source.format=terminal"}).counts[Count::Islands], 1U);
  EXPECT_EQ(brokenPromise(member, {"source.format=terminal"}, true), "");
}

TEST(Islands, DoNotDependOnWhereALiteralWasContinued) {
  const std::string word(130, 'A');
  const Result result = convertBytes("PROGRAM-ID. P.\n" + word + "'BC'" + word + "\n", {"source.format=terminal"});
  EXPECT_THAT(result.bytes, HasSubstr("'B'-\n'C'"));
}

TEST(Islands, ThatASecondRunWouldDissolveAreRefused) {
  const std::string member = "PROGRAM-ID. P.\nPROCEDURE DIVISION.\nCOPY A. DISPLAY " + std::string(48, 'B') + " '" +
                             std::string(200, 'C') + "'.\n";
  EXPECT_THAT(convertBytes(member, {"source.format=terminal", "target.max_line=120"}).messages(),
              HasSubstr("only while it is one line"));
}

TEST(Islands, WhoseIdsASecondRunWouldDropAreRefused) {
  std::string member(kProgram);
  for (const std::string_view id : {"000100", "000200", "000300"})
    member += fmt::format("{}     COPY MISSING.\n000007     EXIT.\n           EXIT.\n           EXIT.\n", id);
  EXPECT_THAT(convertBytes(member).messages(), HasSubstr("would look like numbering"));
  EXPECT_EQ(convertBytes(member, {"amendments.pattern=0"}).status, Status::Converted);
}

TEST(Islands, HoldADebuggingLineInsideReplaceWhereTheCompilerTakesNone) {
  const std::string member = "       REPLACE ==A== BY ==\n      D    B\n       ==.\n";
  expectConverts(member, ">>SOURCE FORMAT IS FIXED\n" + member + std::string(kFree), {}, "1:8 fixed-island");
  expectConverts(member, "REPLACE ==A== BY ==\n>>D B\n==.\n", {"profile=iso2002"});
  expectConverts("       COPY\n      /why\n       A.\n", "COPY\n*>why [page]\nA.\n", {"target.page_eject=directive"});
}

TEST(HostStatements, BecomeMarkedComments) {
  expectConverts("CBL APOST\n       A.\n           EJECT.\n       TITLE 'T'\n",
                 "*> CBL APOST [listing]\nA.\n*>     EJECT. [listing]\n*> TITLE 'T' [listing]\n", {},
                 "1:1 option-card, 3:12 listing-statement");
}

TEST(HostStatements, ACardMayStandBetweenPrograms) {
  expectConverts("000100 PROGRAM-ID. A.\n000200 END PROGRAM A.\nCBL APOST\n000300 PROGRAM-ID. B.\n",
                 "PROGRAM-ID. A.\nEND PROGRAM A.\n*> CBL APOST [listing]\nPROGRAM-ID. B.\n", {}, "3:1 option-card");
}

TEST(HostStatements, AParagraphNamedLikeOneStaysCode) {
  expectConverts("           GO TO SKIP1.\n       SKIP1. *> why\n", "    GO TO SKIP1.\nSKIP1. *> why\n");
  expectConverts("           PERFORM\n           EJECT.\n       EJECT.\n", "    PERFORM\n    EJECT.\nEJECT.\n");
}

TEST(HostStatements, LibraryLinesKeepTheirColumns) {
  expectConverts("       A.\n-INC B\n       ++INCLUDE C\n", "A.\n-INC B\n       ++INCLUDE C\n",
                 {"target.exec_blocks=free"}, "2:1 library-include");
  expectRefused("       BASIS PAYROLL\n", "1:1 basis");
}

TEST(HostStatements, SqlLinesAreNeverMerged) {
  expectConvertsInProgram("       EXEC SQL A -- it's\n" + atMargin("'B") + "      -    \"C' END-EXEC.\n",
                          "EXEC SQL A -- it's\n" + std::string(63, ' ') + "'BC' END-EXEC.\n",
                          {"target.exec_blocks=free"}, "3:8 precompiler");
  expectRefused("       EXEC SQL A -- b\n      -    C END-EXEC.\n", "2:12 nothing-to-continue");
}

}  // namespace
}  // namespace cobfree::test

#include "member/detect/recognition.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Form, AMemberWithoutMarginsLosesNoColumns) {
  for (const char* member : {"IDENTIFICATION DIVISION.\n", "01 ABC PIC X.\n", "    05 A PIC X.\n    05 B PIC X.\n",
                             "MOVE A TO B.\n", "     ADD     1 TO A.\n", "      DISPLAY 'A'.\n",
                             "*> why not\n       PROGRAM-ID. P.\n", ">>SOURCE FREE\n       A.\n"}) {
    expectUnchanged(member);
  }
  expectUnchanged("PROGRAM-ID. P.\n", {"source.format=fixed"});
  expectRefused("COMPUTE A = 2\n* 3.\n", "2:1 ambiguous-format");
}

TEST(Form, AnIndicatorInColumn1IsRead) {
  const std::string_view chosen = "1:7 reading-chosen";
  expectConverts(" PROGRAM-ID. P.\n*why\n PROCEDURE DIVISION.\nD    GOBACK.\n",
                 "PROGRAM-ID. P.\n*>why\nPROCEDURE DIVISION.\n>>D GOBACK.\n", {}, chosen);
  expectConverts("PROGRAM-ID. P.\n* why\nD GOBACK.\n", "PROGRAM-ID. P.\n*> why\n>>D GOBACK.\n", {}, chosen);
  expectConverts("PROGRAM-ID. P.\n\\D GOBACK.\n", "PROGRAM-ID. P.\n>>D GOBACK.\n", {}, chosen);
  expectRefused(" PROCEDURE DIVISION.\n*why\nDSTEP.\n", "3:1 ambiguous-format");
}

TEST(Form, ALiteralThatTwoFormatsPadDifferentlyNeedsTheKey) {
  const std::string_view member = " MOVE 'A\n-    'B' TO C.\n";
  expectRefused(member, "1:7 ambiguous-format");
  expectConverts(member, " MOVE 'AB' TO C.\n", {"source.format=terminal"});
  expectConverts(member, "MOVE 'A" + std::string(58, ' ') + "B' TO C.\n", {"source.format=trimmed"});
}

TEST(Form, OnlyAReadingWithoutFlawsSaysWhatColumns1To6Hold) {
  expectUnchanged(fmt::format("{}MOVE A TO B.\n", kProgram));
  expectConverts("DELETE 01 A.\n           05 B PIC X.\n",
                 fmt::format("{:<66}*> [id1:DELETE]\n    05 B PIC X.\n", "01 A."));
}

TEST(Form, TagsNeverBecomeCodeBecauseOfACommentInColumn1) {
  const auto marked = [](std::string_view mark) {
    return fmt::format("*> a remark\n{:<66}*> {}\n", "    05 A PIC X.", mark);
  };
  expectConverts("* a remark\nAM0412     05 A PIC X.\n", marked("[id1:AM0412]"), {}, "1:7 reading-chosen");
  expectConverts("* a remark\n" + tagged("           05 A PIC X.", "CR-1"), marked("[id73:CR-1]"), {},
                 "1:7 reading-chosen");
}

TEST(Form, RulesOfAsterisksDoNotMakeAMemberFixed) {
  std::string member;
  for (int i = 0; i < 30; ++i) member += "**********\n";
  EXPECT_THAT(convertBytes(member + " 01 AB PIC X.\n").bytes, testing::EndsWith("01 AB PIC X.\n"));
}

TEST(Form, SetKeepsItsOtherOptions) {
  const std::string wide = "MOVE '" + std::string(80, 'A') + "' TO B.\n";
  expectConverts("      $SET ANS85 SOURCEFORMAT(VARIABLE) NOLIST\n       " + wide, "$SET ANS85 NOLIST\n" + wide);
}

TEST(Language, OthersAreToldByTheirSignature) {
  const std::map<std::string_view, Language> examples{
      {"//A JOB\n       IDENTIFICATION DIVISION.\n", Language::Jcl},
      {"A        DSECT\nB        DS    CL8\n", Language::Assembler},
      {"MAPSET   DFHMSD TYPE=MAP\n", Language::Bms},
      {" A: PROC OPTIONS(MAIN);\n", Language::Pli},
      {"/* REXX */\nsay 'hi'\n", Language::Rexx},
      {"Move the files to the new folder.\n", Language::Text},
      {" \n\n", Language::Empty},
  };
  for (const auto& [text, language] : examples) EXPECT_EQ(signatureOf(text), language) << text;
}

TEST(Language, CobolIsWhatTheGrammarFollows) {
  for (const char* text :
       {"000100 IDENTIFICATION DIVISION.\n", "           05 A PIC X.\n", "           PERFORM A THRU B.\n"})
    EXPECT_EQ(convertBytes(text, {}, "NOSUFFIX").status, Status::Converted) << text;
  for (const char* text : {"000100     RCD-1\n", "  SORT FIELDS=(1,5,CH,A)\n", "Move the files to the new folder.\n"})
    EXPECT_EQ(convertBytes(text, {}, "NOSUFFIX").status, Status::Skipped) << text;
}

TEST(Language, ASuffixDoesNotMakeCobolOfAScreenDefinition) {
  std::string fields;
  for (int line = 1; line < 9; ++line) fields += fmt::format("0000{0}0 FIELD{0}: LINE={0}, /PROTECTED/ !\n", line);
  const Result screen = convertBytes(fields, {}, "ORDERS.cob");
  EXPECT_EQ(screen.status, Status::Skipped);
  EXPECT_EQ(screen.places(), "0:0 looks-like-cobol");
}

TEST(Language, APdfIsBinaryWhateverItsFirstPageSays) {
  const Result manual = convertBytes("%PDF-1.4\n" + std::string(kProgram), {}, "MANUAL");
  EXPECT_EQ(manual.status, Status::Skipped);
  EXPECT_EQ(manual.places(), "");
}

TEST(Language, ASkippedFileThatLooksLikeCobolIsReported) {
  EXPECT_EQ(convertBytes(kProgram, {}, "P.bak").places(), "0:0 looks-like-cobol");
  EXPECT_EQ(convertBytes(kProgram, {"members.include=*.cob"}).places(), "0:0 looks-like-cobol");
  EXPECT_EQ(convertBytes("A        DSECT\n", {}, "A.cpy").places(), "0:0 looks-like-cobol");
  EXPECT_EQ(convertBytes("//SYSIN DD *\n" + std::string(kProgram), {}, "A.jcl").places(), "0:0 looks-like-cobol");
  const Result data = convertBytes("000001 NORTH MILL\n000002 QUAY STORES\n", {}, "CUSTOMER");
  EXPECT_EQ(data.status, Status::Skipped);
  EXPECT_EQ(data.places(), "");
}

}  // namespace
}  // namespace cobfree::test

#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string hostCard(std::string_view line, std::string_view page) {
  std::string bytes = encoded(line, page);
  bytes.resize(80, '\x40');
  return bytes;
}

TEST(Encoding, ALiteralWaitsForTheCodePageAndACommentGetsAWarning) {
  EXPECT_EQ(convertBytes(hostCard("           DISPLAY 'A'.", "ibm-037")).places(), "");
  EXPECT_EQ(convertBytes(hostCard("           DISPLAY '$'.", "ibm-037")).places(), "1:21 ambiguous-encoding");
  EXPECT_EQ(convertBytes(hostCard("           DISPLAY A. *> $", "ibm-037")).places(), "1:26 encoding-guessed");
}

TEST(Encoding, BracketsAreNoGuideToThePage) {
  for (const std::string page : {"ibm-037", "ibm-1047"}) {
    EXPECT_EQ(convertBytes(hostCard("       A '[]'.", page.c_str())).places(), "1:11 ambiguous-encoding");
    EXPECT_THAT(convertBytes(hostCard("       A '[]'.", page.c_str()), {"source.encoding=" + page}).bytes,
                HasSubstr("'[]'"));
  }
}

TEST(Encoding, KeepsALiteralsLengthByDefault) {
  expectConverts(hostCard("       MOVE 'KÖLN' TO A.", "ibm-273"), "MOVE 'K\xD6LN' TO A.\n",
                 {"source.encoding=ibm-273"});
  expectConverts(hostCard("       MOVE '€' TO A.", "ibm-1141"), "MOVE '\x80' TO A.\n", {"source.encoding=ibm-1141"});
}

TEST(Encoding, WarnsOfEachLiteralThatGrows) {
  const Result result = convertBytes(hostCard("       DISPLAY 'Ö' 'O' 'Ü'.", "ibm-273"),
                                     {"source.encoding=ibm-273", "target.encoding=utf-8"});
  EXPECT_THAT(result.bytes, HasSubstr("DISPLAY 'Ö' 'O' 'Ü'."));
  EXPECT_EQ(result.places(), "1:16 literal-length, 1:24 literal-length");
}

TEST(Encoding, NeverSubstitutes) {
  expectRefused("       MOVE '€' TO A.\n", "1:14 unmappable-character", {"target.encoding=iso-8859-1"});
  expectRefused("       MOVE '\u00AD' TO A.\n", "1:14 unmappable-character", {"target.encoding=us-ascii"});
  expectRefused("       MOVE '€' TO A.\n", "1:14 unmappable-character", {"target.encoding=ibm-037"});
  expectRefused("       MOVE '{' TO A.\n", "0:0 unmappable-character", {"target.encoding=ibm-420"});
  expectRefused("       MOVE '\xD6' TO A.\n", "1:14 invalid-bytes", {"source.encoding=utf-8"});
}

TEST(Encoding, CountsShiftCodesAsColumns) {
  const std::string member = hostCard("       MOVE '日本", "ibm-939") + hostCard("      -    'X' TO A.", "ibm-939");
  const Result result = convertBytes(member, {"source.encoding=ibm-939", "target.encoding=utf-8"});
  EXPECT_THAT(result.bytes, HasSubstr("MOVE '日本" + std::string(72 - 13 - 6, ' ') + "X' TO A."));
  EXPECT_THAT(convertBytes(member, {"source.encoding=ibm-939"}).bytes, HasSubstr(encoded("'日本 ", "shift_jis")));
  expectRefused(member, "1:14 invalid-bytes");
}

TEST(Encoding, PassesShiftJisThrough) {
  expectConverts(encoded("       MOVE\u3000'ポ\u3000語' TO A.\n", "shift_jis"),
                 encoded("MOVE  'ポ\u3000語' TO A.\n", "shift_jis"), {}, "1:12 odd-space");
}

TEST(Encoding, WritesEbcdicOnRequest) {
  EXPECT_EQ(convertBytes("       MOVE 'Ö' TO A.\n", {"target.encoding=ibm-273"}).bytes,
            encoded(std::string(kFree) + "MOVE 'Ö' TO A.\n", "ibm-273"));
}

TEST(Columns, AreRefusedOnlyWhereNothingDecides) {
  const std::string_view member = "       MOVE 'É\n      -    'X' TO A.\n";
  expectRefused(member, "1:13 ambiguous-columns");
  expectConverts(member, "MOVE 'É" + std::string(58, ' ') + "X' TO A.\n", {"source.columns=characters"});
  expectConverts(member, "MOVE 'É" + std::string(57, ' ') + "X' TO A.\n", {"source.columns=bytes"});
  expectConverts("       MOVE 'É' TO A.\n", "MOVE 'É' TO A.\n");
}

TEST(Columns, FollowALiteralThatEndsAtTheMargin) {
  for (const std::size_t count : {57, 58}) {
    const std::string text = "MOVE 'É" + std::string(count, 'A');
    expectConverts("       " + text + "\n      -    'X' TO A.\n", text + "X' TO A.\n", {},
                   count == 57 ? "1:13 reading-chosen" : "");
  }
}

TEST(OddSpaces, AreBlanksOutsideLiteralsAndComments) {
  expectConverts("       MOVE\u00A0'\u00A0' TO A. *> a\u00A0b\n", "MOVE '\u00A0' TO A. *> a\u00A0b\n", {},
                 "1:12 odd-space");
  expectConverts("\u00A0\u00A0\u00A0\u00A0\u00A0\u00A0\u00A0GOBACK.\n", "GOBACK.\n", {}, "1:7 odd-space");
  expectConverts("       GO\xA0TO A.\n", "GO TO A.\n", {}, "1:10 odd-space");
}

}  // namespace
}  // namespace cobfree::test

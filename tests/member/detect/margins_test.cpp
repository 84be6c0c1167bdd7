#include "support/examples.h"

namespace cobfree::test {
namespace {

/// `code`, and after it `marks` in their column.
std::string marked(std::string_view code, std::string_view marks) { return fmt::format("{:<66}*> {}\n", code, marks); }

TEST(Margins, NumberingGoesAndIdsStay) {
  const std::string member = tagged("000100 A.", "MAIN") + tagged("AM0412 B.", "MAIN") + tagged("000300 C.", "CR-1") +
                             tagged("000400 D.", "MAIN");
  expectConverts(member, "A.\n" + marked("B.", "[id1:AM0412]") + marked("C.", "[id73:CR-1]") + "D.\n");
  EXPECT_EQ(convertBytes(member).counts[Count::NumbersDropped], 6U);
  expectConverts(member, "A.\nB.\nC.\nD.\n", {"amendments.style=drop"});
  expectConverts(member, "A.\nB.\n" + marked("C.", "[id73:CR-1]") + "D.\n", {"amendments.columns=[73-80]"});
  expectConverts(member, "A.\n" + marked("B.", "[id1:AM0412]") + "C.\nD.\n", {"amendments.pattern=^AM"});
  expectConverts(member, "      A.\nAM0412B.\n      " + marked("C.", "[id73:CR-1]") + "      D.\n",
                 {"profile=amendment-columns"});
}

TEST(Margins, DigitsAreIdsUnlessMostLinesAscend) {
  expectConverts("       A.\n990412 B.\n       C.\n", "A.\n" + marked("B.", "[id1:990412]") + "C.\n");
  expectConverts("990412 A.\n990412 B.\n", marked("A.", "[id1:990412]") + marked("B.", "[id1:990412]"));
}

TEST(Margins, AnAscendingRunOnTheRightIsNumbering) {
  expectConverts(tagged("       A.", "PAY00010") + tagged("       B.", "PAY00020") + tagged("       C.", "FIX7") +
                     tagged("       D.", "PAY00030"),
                 "A.\nB.\n" + marked("C.", "[id73:FIX7]") + "D.\n");
}

TEST(Margins, IdsStayOnBlankAndCommentLines) {
  expectConverts("       A.\nAM0001\nAM0002*why\n", "A.\n*> [id1:AM0001]\n*>why [id1:AM0002]\n");
}

TEST(Margins, TextPastTheMarginIsCodeOnlyIfTheStatementNeedsIt) {
  const auto cut = [](const char* rest) { return atMargin("MOVE A TO").replace(72, 1, rest); };
  const std::string start = std::string(56, ' ') + "MOVE A TO";
  expectConvertsInProgram(cut(" B\n") + "           EXIT.\n", start + " B\n    EXIT.\n", {}, "4:12 reading-chosen");
  expectConvertsInProgram(cut(" B.\n") + "           C.\n", start + " *> B.\n    C.\n", {"source.right_margin=72"},
                          "3:74 text-past-margin");
  expectRefused(std::string(kProgram) + cut(" B.\n") + "           C.\n", "3:74 ambiguous-format");
  expectConvertsInProgram(cut(" or so.\n") + "           C.\n", start + " *> or so.\n    C.\n");
}

TEST(Margins, APeriodPastTheMarginIsAQuestionOnlyIfItWouldChangeTheProgram) {
  const std::string idle = tagged("           MOVE A TO B", ".");
  expectConvertsInProgram(idle + "           EXIT.\n", marked("    MOVE A TO B", ".") + "    EXIT.\n", {},
                          "3:73 text-past-margin");
  for (const char* before : {"           IF A\n", "           IF A NEXT SENTENCE END-IF\n"})
    expectRefused(std::string(kProgram) + before + idle + "           EXIT.\n", "4:73 ambiguous-format");
  expectRefused(idle + "           EXIT.\n", "1:73 ambiguous-format");
}

TEST(Margins, ACommentThatRunsOverStaysOneComment) {
  const std::string words = std::string(62, 'x') + " and more";
  expectConverts("      *" + words + "\n******* TOTALS\n       A.\n", "*>" + words + "\n*>****** TOTALS\nA.\n");
}

TEST(Margins, TheProfileSaysWhetherAnAsteriskInColumn1IsAComment) {
  expectConverts("*      A.\n", marked("A.", "[id1:*]"), {"source.vendor_comments=[]"});
  expectRefused("*      A.\n", "1:8 ambiguous-format");
  expectConverts("*      A.\n       B. | it's\n      X C.\n", "*>      A.\nB. *> it's\n*>X C.\n",
                 {"source.vendor_comments=[bar, column-1]", "source.comment_indicators=x"});
}

}  // namespace
}  // namespace cobfree::test

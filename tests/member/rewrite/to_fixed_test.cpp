#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(ToFixed, PutsHeadersInAreaAAndStatementsInAreaB) {
  expectCards("data division.\n      01 a.\n  05 b pic x.\nprocedure division.\n        step.\nmove a to\nb.\nexit.\n",
              "       data division.\n       01 a.\n         05 b pic x.\n       procedure division.\n       step.\n"
              "           move a to\n           b.\n           exit.\n");
}

TEST(ToFixed, KeepsAParagraphInAreaAAfterAMissingPeriod) {
  expectCards("A.\n    GOBACK\nB.\n", "       A.\n           GOBACK\n       B.\n");
}

TEST(ToFixed, RestoresIndicatorsIdsAndHostStatements) {
  const std::string cards =
      "       CBL APOST\n       A.\nAM0001*why\n      /page\n           EJECT\n      D    GOBACK\n" +
      tagged("AM0002     GOBACK.", "CR-1");
  EXPECT_EQ(convertBytes(convertBytes(cards).bytes, {"to=fixed"}).bytes, cards);
  expectCards(">>PAGE page\n", "      / page\n");
}

TEST(ToFixed, BreaksBetweenWordsAndWrapsComments) {
  const std::string name(30, 'N');
  expectCards(fmt::format("    MOVE {0} TO {0}. *> why\n", name),
              fmt::format("           MOVE {0} TO\n               {0}. *> why\n", name));
  expectCards(fmt::format("*> {0} {0} {0}\n", name), fmt::format("      * {0} {0}\n      * {0}\n", name));
}

TEST(ToFixed, ContinuesALiteralExactlyToTheMargin) {
  const std::string many(59, 'A');
  expectCards("    '" + many + "BCD'\n", "           '" + many + "B\n      -    'CD'\n");
  expectCards("    '" + many + "''CD'\n", "            '" + many + "\n      -    '''CD'\n");
  expectCards("    '" + many + "ÉCD'\n", "            '" + many + "\n      -    'ÉCD'\n");
  expectCards("    X'" + std::string(64, '4') + "'\n",
              "            X'" + std::string(58, '4') + "\n      -    '444444'\n");
}

TEST(ToFixed, ConcatenatesOnDebuggingLines) {
  expectCards("PROGRAM-ID. P.\n>>D '" + std::string(64, 'A') + "'\n",
              "       PROGRAM-ID. P.\n      D    '" + std::string(57, 'A') + "' &\n      D    'AAAAAAA'\n");
  expectRefused(std::string(kFree) + ">>D X'" + std::string(64, '4') + "'\n", "2:5 cannot-express", {"to=fixed"});
}

TEST(ToFixed, NeverConcatenatesALiteralThatMustStayWhole) {
  const std::string literal = "'" + std::string(300, 'A') + "'\n";
  for (const char* before : {">>D CALL ", ">>D Z", ">>D COPY A REPLACING B BY "}) {
    EXPECT_TRUE(convertBytes(std::string(kFree) + before + literal, {"to=fixed"}).diagnostics.has(Code::CannotExpress))
        << before;
  }
  EXPECT_TRUE(convertBytes("DISPLAY\n\\D " + literal, {"source.format=terminal"}).diagnostics.has(Code::CannotExpress));
}

TEST(ToFixed, NumbersLinesOnRequest) {
  expectCards("A.\nB. *> [id1:AM0001]\nC.\n", "000100 A.\nAM0001 B.\n000300 C.\n", {"target.sequence_numbers=true"});
}

TEST(ToFixed, AnIdThatWouldPassForANumberKeepsItsMarkInEveryLaterRun) {
  expectCards("A.\nB. *> [id1:260412]\nC.\n", "000100 A.\n000200 B.\n000300*> [id1:260412]\n000400 C.\n",
              {"target.sequence_numbers=true"});
}

TEST(ToFixed, RefusesAResultThatWouldPassForFreeForm) {
  expectRefused(std::string(kFree) + "SOURCE FREE *> [id1:>>]\n", "0:0 cannot-express", {"to=fixed"});
}

TEST(ToFixed, LeavesAFixedMemberAlone) { expectUnchanged("000100 A.\n", {"to=fixed"}); }

}  // namespace
}  // namespace cobfree::test

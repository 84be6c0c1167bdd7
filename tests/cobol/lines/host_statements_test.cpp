#include "cobol/lines/directive.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(HostStatements, AListingStatementStandsAlone) {
  for (const std::string_view code : {"EJECT", "skip2.", "TITLE 'PAY'.", "*CBL LIST"})
    EXPECT_TRUE(mayBeListingStatement(code) && isListingStatement(code)) << code;
  for (const std::string_view code : {"EJECT-PAGE.", "SKIP4", "TITLE NAME", "TITLE 'PAY' SIZE 4", "* 3"})
    EXPECT_FALSE(isListingStatement(code)) << code;
}

TEST(HostStatements, AListingWordThatIsUsedAsANameIsCode) {
  EXPECT_EQ(readGood("           EXIT.\n       SKIP1.\n").lines[1].kind, LineKind::Comment);
  EXPECT_EQ(readGood("           GO TO SKIP1.\n       SKIP1.\n").lines[1].kind, LineKind::Code);
}

TEST(HostStatements, AnOptionCardMayStartInAnyColumn) {
  EXPECT_EQ(findOptionCard("CBL APOST"), 0U);
  EXPECT_EQ(findOptionCard("000100 PROCESS TRUNC(BIN)"), 7U);
  EXPECT_EQ(findOptionCard(" CATALS C.PAY"), 1U);
  EXPECT_EQ(findOptionCard("       PROCESS SECTION."), std::nullopt);
  EXPECT_EQ(findOptionCard("       PROCESS."), std::nullopt);
}

TEST(HostStatements, BasisNamesOneMember) {
  EXPECT_EQ(findBasis("000100 BASIS 'PAY'."), "PAY");
  EXPECT_EQ(findBasis("       BASIS SECTION."), std::nullopt);
  EXPECT_EQ(findBasis("           BASIS TO TOTAL"), std::nullopt);
}

TEST(HostStatements, ALibraryIncludeHasItsColumn) {
  EXPECT_TRUE(isLibraryInclude("-INC PAY"));
  EXPECT_TRUE(isLibraryInclude("000100 ++INCLUDE PAY"));
  EXPECT_FALSE(isLibraryInclude("      -INC PAY"));
  EXPECT_FALSE(isLibraryInclude("           ++INCLUDE PAY"));
}

TEST(HostStatements, AQuestionMarkBeforeAStatementIsATag) {
  const Layout cards = layoutOf({}, {});
  EXPECT_EQ(findNonStopLine("?SYMBOLS, INSPECT", cards), 0U);
  EXPECT_EQ(findNonStopLine("000100?NOLIST", cards), 6U);
  EXPECT_EQ(findNonStopLine("?ASK       MOVE A TO B", cards), std::nullopt);
}

TEST(HostStatements, SomeNonStopDirectivesChangeWhatIsCompiled) {
  EXPECT_EQ(nonStopSwitchIn("?SYMBOLS; IF 2", true), "IF");
  EXPECT_EQ(nonStopSwitchIn("?ANSI", true), "");
  EXPECT_EQ(nonStopSwitchIn("?ANSI", false), "ANSI");
}

TEST(HostStatements, ADollarCardIsAnOptionOnlyIfItLeavesTheTextAlone) {
  EXPECT_EQ(dollarCardOf("$SET ANS85"), DollarCard::Directive);
  EXPECT_EQ(dollarCardOf("$CONTROL USLINIT"), DollarCard::Option);
  EXPECT_EQ(dollarCardOf("$SET OMIT"), DollarCard::Unknown);
  EXPECT_EQ(dollarCardOf("$INCLUDE PAY"), DollarCard::Unknown);
}

}  // namespace
}  // namespace cobfree::test

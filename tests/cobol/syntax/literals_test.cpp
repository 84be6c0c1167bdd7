#include "cobol/syntax/queries.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The first statement of free-form `text`, with a question mark if an `&` is left.
std::string inOnePiece(std::string_view text) {
  const std::string member = fmt::format("{}{}\n", kFree, text);
  const Source source = readGood(member);
  const JoinedText joined = joinLines(source, {1, endOfConcatenation(source, 1)}, true);
  return joined.text + (std::ranges::count(joined.tokens, Symbol::Ampersand, &Token::symbol) == 0 ? "" : "?");
}

TEST(Concatenation, GoesOnOverLinesAndComments) {
  EXPECT_EQ(inOnePiece("DISPLAY 'A' &\n*> why\n'B'\n& 'C'\nEXIT."), "DISPLAY 'ABC'");
  EXPECT_EQ(inOnePiece("DISPLAY 'A'\n'B'."), "DISPLAY 'A'");
}

TEST(Concatenation, TakesTheQuoteOfItsFirstPiece) {
  EXPECT_EQ(inOnePiece(R"(DISPLAY 'A' & "IT'S ""B""".)"), R"(DISPLAY 'AIT''S "B"'.)");
}

TEST(Concatenation, StaysWhereOneLiteralWouldMeanSomethingElse) {
  for (const std::string_view text :
       {"DISPLAY 'A' & X'0A'", "DISPLAY Z'A' & Z'B'", "DISPLAY 'A' & ''", "DISPLAY 'A' & B"})
    EXPECT_EQ(inOnePiece(text), fmt::format("{}?", text));
}

/// Why the last literal of free-form `text` cannot be written in pieces, for a compiler that takes none after CALL.
std::string whyWhole(std::string_view text) {
  const std::string member = fmt::format("{}{}\n", kFree, text);
  const Source source = readGood(member);
  Token last;
  for (const Token& token : source.tokens()) last = token.isLiteral() ? token : last;
  const std::vector<std::string> wholeAfter{"CALL"};
  return LiteralContext(source, wholeAfter).whyNotConcatenated(last);
}

TEST(LiteralContext, TheCompilerWantsSomeLiteralsWhole) {
  EXPECT_EQ(whyWhole("CALL\n*> why\nSTATIC 'PAY'."), "the compiler would not take it after CALL");
  EXPECT_EQ(whyWhole("CALL PAY USING 'A'."), "");
  EXPECT_EQ(whyWhole("DISPLAY N'A'."), "the prefix N would not carry over");
}

TEST(LiteralContext, SoDoWhatRunsBeforeIt) {
  EXPECT_EQ(whyWhole("EXEC SQL SET :A = 'B' END-EXEC."), "the precompiler would not take it");
  EXPECT_EQ(whyWhole("COPY B REPLACING A BY 'C'."), "it would not be one operand of COPY or REPLACE");
}

TEST(LiteralContext, NoPieceMayStartToMatchAReplace) {
  EXPECT_EQ(whyWhole("REPLACE =='DEPOT'== BY ==A==.\nDISPLAY 'NORTH DEPOT'."),
            "it would match a REPLACE operand differently");
  EXPECT_EQ(whyWhole("REPLACE =='DEPOT'== BY ==A==.\nDISPLAY 'NORTH DEPTH'."), "");
}

}  // namespace
}  // namespace cobfree::test

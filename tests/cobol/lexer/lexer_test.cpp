#include "cobol/lexer/lexer.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

namespace cobfree::test {
namespace {

/// The tokens of the lines of `text`, with a bar after each.
std::string cutOf(std::string_view text, bool barComments = false) {
  Lexer lexer(Charset::ShiftJis, barComments);
  std::string cut;
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    std::vector<Token> tokens;
    lexer.cut({line}, tokens);
    for (const Token& token : tokens) cut.append(token.textIn(line)).append("|");
  }
  return cut;
}

TEST(Lexer, SignsNeedNoBlanks) {
  EXPECT_EQ(cutOf("IF A>=B,C(I+1;2:3)**-1.5E+3"), "IF|A|>=|B|,|C|(|I|+|1|;|2|:|3|)|**|-|1.5E+3|");
}

TEST(Lexer, APeriodJoinsNamesButNotSentences) {
  EXPECT_EQ(cutOf("ASSIGN TO PAY.DAT."), "ASSIGN|TO|PAY.DAT|.|");
  EXPECT_EQ(cutOf("TO B.MOVE 'A'.GO"), "TO|B|.|MOVE|'A'|.|GO|");
  EXPECT_EQ(cutOf("MODE.OBJECT-COMPUTER.X.DATA DIVISION"), "MODE|.|OBJECT-COMPUTER|.|X|.|DATA|DIVISION|");
  EXPECT_EQ(cutOf("PIC ZZ.9.COPY A.FD. B.C.COPY D."), "PIC|ZZ.9|.|COPY|A.FD|.|B.C|.|COPY|D|.|");
}

TEST(Lexer, APictureMayFollowOnAnotherLine) {
  EXPECT_EQ(cutOf("PICTURE\nIS\n$$,$$9.99-, PIC X( 2)."), "PICTURE|IS|$$,$$9.99-|,|PIC|X( 2)|.|");
}

TEST(Lexer, ATagIsAPartOfItsName) { EXPECT_EQ(cutOf(":P:-A (P)-B C-'S' D(P)"), ":P:-A|(P)-B|C-'S'|D|(|P|)|"); }

TEST(Lexer, TheOperandsOfCopyAreTextWords) {
  EXPECT_EQ(cutOf("COPY ../L/B REPLACING ==A=B.== BY ==:P:==. A=B"),
            "COPY|../L/B|REPLACING|==|A=B|.|==|BY|==|:|P|:|==|.|A|=|B|");
}

TEST(Lexer, CommentsOfSqlHideQuotesAndPeriods) {
  EXPECT_EQ(cutOf("EXEC SQL A/* it's.\nso */T.B --don't *> why\nEND-EXEC.GO --"),
            "EXEC|SQL|A|/*|it's.|so|*/|T.B|--don't|*> why|END-EXEC|.|GO|-|-|");
  EXPECT_EQ(cutOf("EXEC CICS A--B END-EXEC"), "EXEC|CICS|A--B|END-EXEC|");
}

TEST(Lexer, ABarStartsACommentOnlyAsAWholeCharacter) {
  EXPECT_EQ(cutOf("A\x83| '|' | why", true), "A\x83||'|'|| why|");
}

RC_GTEST_PROP(Lexer, LosesNothing, ()) {
  const std::vector<std::string> parts{" ",    " ",          "A",        "1",  ".",  ",",    ";",     "-",
                                       "'",    "\"",         "X",        "(",  ")",  ":",    "==",    "*>",
                                       "*",    "/*",         "*/",       "--", "|",  "\x83", " PIC ", " COPY ",
                                       " BY ", " EXEC SQL ", "END-EXEC", "$",  "<<", ">>",   "&"};
  Lexer lexer(Charset::ShiftJis, *rc::gen::arbitrary<bool>());
  for (int count = 0; count < 5; ++count) {
    std::string line;
    for (const std::string& part : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(parts)))
      line += part;
    std::vector<Token> tokens;
    lexer.cut({line}, tokens);
    std::string rebuilt;
    for (const Token& token : tokens) {
      RC_ASSERT(token.size() > 0U && token.offset() >= rebuilt.size());
      rebuilt.append(token.offset() - rebuilt.size(), ' ').append(token.textIn(line));
    }
    RC_ASSERT(std::string(trimRight(rebuilt)) == std::string(trimRight(line)));
  }
}

}  // namespace
}  // namespace cobfree::test

#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Diagnostic, ShowsPlaceLineCaretAndRemedy) {
  EXPECT_EQ(
      convertBytes("           DISPLAY \"OPEN\n").messages(),
      "MAIN.cbl:1:20: error: this literal is neither closed nor continued [unclosed-literal]\n"
      "     1 |            DISPLAY \"OPEN\n"
      "       |                    ^\n"
      "       = If your compiler reads past the margin, set source.format or source.right_margin. Otherwise close "
      "or continue\n         the literal.\n");
}

TEST(Diagnostic, QuotesNoEscapeSequenceFromAMember) {
  EXPECT_THAT(convertBytes("           DISPLAY \"\x1b[2J\n").messages(), HasSubstr("\"\\x1B[2J"));
}

TEST(Diagnostic, KeepsABoundedNumberOfOneCode) {
  Diagnostics diagnostics;
  for (int i = 0; i < 1000; ++i) diagnostics.add(diagnose(Code::ListingStatement, {}));
  diagnostics.add(diagnose(Code::UnclosedLiteral, {}));
  EXPECT_EQ(diagnostics.size(), Diagnostics::kMostPerCode + 1);
  EXPECT_TRUE(diagnostics.failed());
}

TEST(Diagnostic, ACopyChangesAlone) {
  Diagnostics original;
  original.add(diagnose(Code::SuspectText, {.line = 2}, "two"));
  original.add(diagnose(Code::SuspectText, {.line = 1}, "one"));
  const std::vector<Diagnostic> before(original.begin(), original.end());
  std::array<Diagnostics, 3> copies{original, original, original};
  copies[0].add(original);
  copies[1].sortByPlace();
  copies[2].promoteWarnings();
  for (const Diagnostics& copy : copies) EXPECT_FALSE(copy == original);
  EXPECT_TRUE(std::ranges::equal(original, before));
}

TEST(Catalogue, WordsEveryCodeUnderANameOfItsOwn) {
  for (const CodeInfo& info : catalogue()) {
    EXPECT_EQ(codeNamed(info.name), info.code);
    EXPECT_FALSE(info.cause.empty() || info.example.empty() || info.remedy.empty()) << info.name;
  }
}

}  // namespace
}  // namespace cobfree::test

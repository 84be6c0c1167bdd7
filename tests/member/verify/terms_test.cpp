#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "cobol/lines/margins.h"
#include "compare/diff.h"
#include "member/detect/storage.h"
#include "member/verify/verify.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Reads `text` as it declares itself, whatever sense that makes.
std::optional<Source> readDeclared(std::string_view text) {
  Diagnostics diagnostics;
  Text decoded = decodeAsStored(text, {}, diagnostics).value();
  const Reading reading{.storage = decoded.storage};
  Source source = read(std::move(decoded), reading, diagnostics);
  takeMargins(source, AmendmentId::Field::Left, false);
  return diagnostics.failed() ? std::nullopt : std::optional(std::move(source));
}

bool areTheSameProgram(std::string_view one, std::string_view other, const Sets& sets = {}) {
  const std::array texts{fmt::format("{}{}\n", kFree, one), fmt::format("{}{}\n", kFree, other)};
  return !comparePrograms(Terms(readDeclared(texts[0]).value(), settingsOf(sets)),
                          Terms(readDeclared(texts[1]).value(), settingsOf(sets)));
}

using Pairs = std::initializer_list<std::pair<std::string_view, std::string_view>>;

TEST(Terms, BlanksAndCommasMostlyMeanNothing) {
  for (const auto& [one, other] :
       Pairs{{"A=B*(C+D)", "A = B * ( C + D )"},
             {"A(I,J);B", "A (I J) B"},
             {"X.MOVE", "X. MOVE"},
             {"MAX(A, -1)", "MAX(A -1)"},
             {"MAX(A,\n- B)", "MAX(A\n- B)"},
             {"MAX(A, , - B)", "MAX(A\n, - B)"},
             {"EXEC SQL A,B -- a b\nEND-EXEC", "EXEC SQL A , B -- a\n--b\nEND-EXEC"},
             {"PROGRAM-ID. P. DATA DIVISION. A(1,2)", "PROGRAM-ID. P. DATA DIVISION. A(1, 2)"}})
    EXPECT_TRUE(areTheSameProgram(one, other)) << one;
}

TEST(Terms, ButSomeDo) {
  for (const auto& [one, other] : Pairs{{"A -1", "A - 1"},
                                        {"A +1", "A + 1"},
                                        {"(P)-1", "(P) -1"},
                                        {":P:-A", ":P: -A"},
                                        {"MAX(A, - B)", "MAX(A - B)"},
                                        {"MAX(A, \n- B)", "MAX(A,\n- B)"},
                                        {"MAX(A,\n>>D X\n, (B))", "MAX(A,\n>>D X\n(B))"},
                                        {"A(1,2)", "A(1, 2)"},
                                        {"MOVE ,5", "MOVE 5"},
                                        {"COPY B REPLACING ==A=B== BY ====.", "COPY B REPLACING ==A = B== BY ====."},
                                        {"REPLACE ==A== BY ==B==.", "REPLACE ==A== BY == B==."},
                                        {"EXEC SQL A, B END-EXEC", "EXEC SQL A B END-EXEC"},
                                        {"EXEC SQL --a\nEND-EXEC", "EXEC SQL --A\nEND-EXEC"},
                                        {">>DEFINE A -1", ">>DEFINE A - 1"},
                                        {"Z'AB'", "Z'A' & Z'B'"},
                                        {"A-'S'", "A-'s'"}})
    EXPECT_FALSE(areTheSameProgram(one, other)) << one;
}

TEST(Terms, ADebuggingLineIsACommentOnlyWhereTheProfileMakesItOne) {
  EXPECT_FALSE(areTheSameProgram(">>D EXIT", "*> EXIT [debug]"));
  EXPECT_TRUE(areTheSameProgram(">>D EXIT", "*> EXIT [debug]", {"target.debugging=comment"}));
  EXPECT_FALSE(
      areTheSameProgram("DEBUGGING MODE.\n>>D EXIT", "DEBUGGING MODE.\n*> EXIT [debug]", {"target.debugging=comment"}));
}

constexpr std::string_view kTouchy =
    "PROGRAM-ID.Pay.\nENVIRONMENT DIVISION.\nSOURCE-COMPUTER. X WITH @.\nSELECT F ASSIGN TO PRINT Out.\nDATA "
    "DIVISION.\n01 G.\n05 A PIC 9,99 VALUE -1,5.\n"
    "COPY B REPLACING ==:P:== BY ==W== =='A'== BY =='B'==.\nPROCEDURE DIVISION.\nCOMPUTE A = FUNCTION MAX(A,\n- 2, "
    "(A)\n, + A,\n>>D A,\n(A))\n"
    "DISPLAY Z'AB' 'CD' &\n'EF' X'4a' :P:-X\nCALL 'SUB'\n>>D DISPLAY 'T'\n>>IF DEBUGGING-LINES IS "
    "DEFINED\nEXIT\n>>END-IF\n"
    "EXEC SQL SELECT 'A', B -- it's\n/* x. */ FROM T END-EXEC\nXML GENERATE A FROM G.\n";

/// `text` with one small edit of the kind that may or may not make another program.
std::string editedAtRandom(std::string text, std::minstd_rand& dice) {
  const std::vector<std::pair<std::string_view, std::string_view>> edits{
      {" ", ""},
      {" ", "\n"},
      {" ", ", "},
      {"\n", " "},
      {"\n", " \n"},
      {"\n", " *> why\n"},
      {"\n", "\n\n"},
      {",", ""},
      {",", ", "},
      {".", ". "},
      {"-", "- "},
      {"(", " ( "},
      {"==", "== "},
      {"A", "a"},
      {"a", "A"},
      {"O", "o"},
      {"'A'", "\"A\""},
      {"B'", "' & 'B'"},
      {"AB'", "A' & Z'B'"},
      {"B'", "'-\n'B'"},
      {"' &\n'", ""},
      {">>D ", ""},
      {">>D DISPLAY 'T'", "*> DISPLAY 'T' [debug]"},
      {">>IF DEBUGGING-LINES IS DEFINED\nEXIT\n>>END-IF", ">>D EXIT"}};
  const auto& [old, now] = edits[dice() % edits.size()];
  std::size_t at = text.find(old, dice() % text.size());
  if (at == kNone) at = text.find(old);
  return at == kNone ? text : text.replace(at, old.size(), now);
}

RC_GTEST_PROP(Terms, DiffAndBothWaysOfTheVerifierAgree, ()) {
  std::minstd_rand dice(*rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()));
  const std::vector<Sets> profiles{{}, {"profile=iso2023"}, {"target.debugging=comment"}};
  for (int round = 0; round < 40; ++round) {
    std::string text(kTouchy);
    text.replace(text.find('@'), 1, dice() % 2 == 0 ? "DEBUGGING MODE" : "NOTHING");
    for (auto edits = dice() % 3; edits > 0; --edits) text = editedAtRandom(text, dice);
    const std::array texts{std::string(kFree) + text, std::string(kFree) + editedAtRandom(text, dice)};
    const std::optional<Source> one = readDeclared(texts[0]);
    const std::optional<Source> other = readDeclared(texts[1]);
    if (!one || !other) continue;
    const Settings& settings = settingsOf(profiles[dice() % profiles.size()]);
    const Version before(*one, settings);
    const Version after(*other, settings);
    const bool differs = comparePrograms(before.terms(), after.terms(), {}, Way::Long).has_value();
    RC_LOG() << texts[0] << texts[1];
    RC_ASSERT(comparePrograms(before.terms(), after.terms()).has_value() == differs);
    RC_ASSERT(!differs || !hunksOf(before, after).empty());
  }
}

}  // namespace
}  // namespace cobfree::test

#include "member/verify/verify.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

constexpr std::string_view kOriginal =
    "000100 PROGRAM-ID. P.\n000200 01 W PIC\n000210     X(5).\n000300*first\n000400     DISPLAY 'A B'.\nAM0001     "
    "MOVE A TO B.\n"
    "000600 >>TURN EC-ALL CHECKING ON\n000700D    GOBACK.\n000800/second\n000900     CALL 'SUB'.\n001000     COPY "
    "A\n001100     .\n";

/// The codes of what the verifier finds once `good` is replaced by `bad` in a true conversion.
std::string findingsAfter(std::string_view good, std::string_view bad, Standard standard) {
  std::string text = convertBytes(kOriginal).bytes;
  text.replace(text.find(good), good.size(), bad);
  std::string codes;
  if (standard == Standard::Exact) {
    Diagnostics diagnostics;
    const bool passed =
        verifyResult(readGood(kOriginal), text, settingsOf(), Direction::ToFree, diagnostics).has_value();
    EXPECT_NE(passed, diagnostics.failed());
    for (const Diagnostic& one : diagnostics) codes += describe(one.code).name;
    return codes;
  }
  const std::vector<Difference> differences = compare(readGood(kOriginal), readGood(text), settingsOf(), standard);
  return differences.empty() ? "" : std::string(describe(differences[0].code).name);
}

struct Damage {
  std::string_view name, good, bad, code;
};

TEST(Verifier, CatchesEachKindOfDamage) {
  const std::string longLine = "GOBACK." + std::string(512, ' ') + "*>";
  const std::vector<Damage> damages{
      {"a blank in a literal", "'A B'", "'A  B'", "program-differs"},
      {"a case change in a literal", "'A B'", "'A b'", "program-differs"},
      {"a literal made two", "'A B'", "'A' ' B'", "program-differs"},
      {"a lost period", "'A B'.", "'A B'", "program-differs"},
      {"a lost line", "    DISPLAY 'A B'.\n", "", "program-differs"},
      {"an added line", "    .\n", "    .\nGOBACK.\n", "program-differs"},
      {"a split word", "MOVE", "MO VE", "program-differs"},
      {"a split picture", "X(5)", "X (5)", "program-differs"},
      {"code commented out", "    DISPLAY", "*>  DISPLAY", "program-differs"},
      {"code made a debugging line", "    DISPLAY", ">>D DISPLAY", "program-differs"},
      {"a debugging line made live", ">>D ", "    ", "program-differs"},
      {"a lost directive", ">>TURN EC-ALL CHECKING ON\n", "", "program-differs"},
      {"a changed directive", "CHECKING ON", "CHECKING OFF", "program-differs"},
      {"a moved directive", ">>TURN EC-ALL CHECKING ON\n>>D GOBACK.\n", ">>D GOBACK.\n>>TURN EC-ALL CHECKING ON\n",
       "program-differs"},
      {"a lost comment", "*>first\n", "", "comment-lost"},
      {"a changed comment", "first", "frost", "comment-lost"},
      {"a lost ID", "*> [id1:AM0001]", "", "id-lost"},
      {"a changed ID", "AM0001", "AM0002", "id-lost"},
      {"pieces after CALL", "'SUB'", "'SU'-\n'B'", "compiler-trap"},
      {"a directive inside COPY", "COPY A\n", "COPY A\n>>PAGE\n", "compiler-trap"},
      {"a line that is cut", "GOBACK.", longLine, "compiler-trap"},
  };
  for (const Damage& damage : damages) {
    for (const Standard standard : {Standard::Exact, Standard::Edited}) {
      EXPECT_EQ(findingsAfter(damage.good, damage.bad, standard), damage.code) << damage.name;
    }
  }
}

TEST(Verifier, CatchesAResultThatCannotBeRead) {
  EXPECT_EQ(findingsAfter("       >>SOURCE FORMAT IS FREE\n", "", Standard::Exact), "program-differs");
}

TEST(Verifier, CatchesADollarInColumn7) {
  const std::vector<Difference> found = compare(
      readGood("           ' $'\n"), readGood("       >>SOURCE FREE\n    ' $'\n"), settingsOf(), Standard::Edited);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].code, Code::CompilerTrap);
}

TEST(Verifier, CatchesAnIndicatorInColumn1) {
  for (const auto& [text, trapped] : std::map<std::string, bool>{
           {"* 2", true}, {"/ 2", true}, {"d B", true}, {"D", true}, {"DB", false}, {" * 2", false}}) {
    const std::string member = "       >>SOURCE FREE\n A\n" + text + "\n";
    const Source source = readGood(member, {"source.vendor_comments=[]"});
    EXPECT_EQ(findTrap(source, settingsOf()).has_value(), trapped) << text;
  }
}

TEST(Verifier, PassesWhatMeansTheSame) {
  for (const auto& [good, same] :
       std::map<std::string_view, std::string_view>{{"    DISPLAY 'A B'.", "display\n\n  \"A B\" ."},
                                                    {"'A B'", "'A' &\n ' B'"},
                                                    {"'A B'.", "'A'-\n ' B'."},
                                                    {"PIC\n", "PIC"}}) {
    EXPECT_EQ(findingsAfter(good, same, Standard::Exact), "") << same;
  }
}

TEST(Verifier, IsStricterWithItsOwnResultThanWithAnothers) {
  for (const auto& [good, edited] : std::map<std::string_view, std::string_view>{
           {"*>first", "*> added\n*>first"}, {"[id1:AM0001]", "AM0001"}, {" [page]", ""}}) {
    EXPECT_EQ(findingsAfter(good, edited, Standard::Exact), "comment-lost") << edited;
    EXPECT_EQ(findingsAfter(good, edited, Standard::Edited), "") << edited;
  }
}

}  // namespace
}  // namespace cobfree::test

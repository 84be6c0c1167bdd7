#include "cobol/syntax/queries.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string namesUsedBy(std::string_view text) {
  const std::string member = fmt::format("{}{}\n", kFree, text);
  std::vector<std::string> all;
  for (const Reference& one : referencesOf(readGood(member)))
    all.push_back(fmt::format("{}:{}:{}", one.qualifier, one.name, one.externalName));
  return fmt::to_string(fmt::join(all, " "));
}

TEST(References, ComeInTheOrderOfTheText) {
  EXPECT_EQ(namesUsedBy("CALL STATIC 'A  '. COPY B OF L.\nEXEC SQL INCLUDE C END-EXEC."), "program:A:A L:B:B :C:C");
}

TEST(References, ACallCountsOnlyWithALiteralInCobolThatIsCompiled) {
  EXPECT_EQ(namesUsedBy("CALL A.\nEXEC SQL CALL 'B' END-EXEC.\nREPLACE ==CALL 'C'== BY ====."), "");
}

TEST(References, ARepositoryNamesUnitsButNoIntrinsics) {
  EXPECT_EQ(namesUsedBy("REPOSITORY. FUNCTION MAX MIN INTRINSIC FUNCTION F AS 'f_1'\nPROPERTY P CLASS C."),
            "function:F:f_1 class:C:C");
}

}  // namespace
}  // namespace cobfree::test

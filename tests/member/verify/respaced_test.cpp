#include <gtest/gtest.h>

#include "member/detect/choice.h"
#include "member/verify/verify.h"
#include "support/invariants.h"

namespace cobfree::test {
namespace {

std::string faultOfRespacing(const std::string& before, const std::string& after) {
  const std::string head = "       PROGRAM-ID. P.\n       PROCEDURE DIVISION.\n";
  const std::array texts{head + before, head + after};
  const Settings settings = settingsOf();
  const std::array choices{readMember(texts[0], settings), readMember(texts[1], settings)};
  const auto difference = compareRespaced(choices[0].source.value(), choices[1].source.value(), settings);
  return difference ? difference->detail : "";
}

TEST(Respaced, AllowsOtherBlanksAndNothingElse) {
  const std::string text = "           DISPLAY 'A B'\n           STOP RUN.\n";
  EXPECT_EQ(faultOfRespacing(text, "             DISPLAY   'A B'\n           STOP RUN.\n"), "");
  EXPECT_EQ(faultOfRespacing(text, "           DISPLAY 'A  B'\n           STOP RUN.\n"), "`'A B'` became `'A  B'`");
  EXPECT_EQ(faultOfRespacing(text, "           DISPLAY 'A B' STOP RUN.\n"), "the result has other lines");
  EXPECT_EQ(faultOfRespacing(text, "           display 'A B'\n           STOP RUN.\n"),
            "more than blanks would change in this line");
  EXPECT_EQ(faultOfRespacing(text, "         DISPLAY 'A B'\n           STOP RUN.\n"), "this line would leave its area");
}

TEST(Respaced, SeesAStatementBecomeAParagraph) {
  EXPECT_EQ(faultOfRespacing("           CONTINUE.\n           COMMIT.\n", "           CONTINUE.\n       COMMIT.\n"),
            "with other indentation, these words would have another structure");
}

}  // namespace
}  // namespace cobfree::test

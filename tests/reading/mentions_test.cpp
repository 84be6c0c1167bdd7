#include "reading/mentions.h"

#include <fmt/ranges.h>

#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The keys, or a question mark if only reading the member can tell.
std::string mentionedIn(std::string_view text) {
  const Mentions mentions = mentionsIn(text);
  return mentions.complete ? fmt::to_string(fmt::join(mentions.keys, " ")) : "?";
}

TEST(Mentions, NameEachBookThatACopyMayMean) {
  EXPECT_EQ(mentionedIn("       COPY b.cpy.\n       copy, 'lib/A'.\n      *COPY C.\n"), "A B");
  EXPECT_EQ(mentionedIn("000100DCOPY A.\n000100260101AM0412DCOPY B.\n"), "A B");
  EXPECT_THAT(mentionsIn("       COPY b.cpy.\n       COPY A.\n").suffixes, ::testing::ElementsAre("", ".CPY"));
}

TEST(Mentions, AreIncompleteWhereTheKeywordOrTheNameGoesOnInAnotherLine) {
  for (const char* text :
       {"       COPY\n       A.\n", "       CO\n      -    PY A.\n", "       C\n-\tO\n-\tP\n-\tY A.\n",
        "       COPY LONG\n      * why\n      -    NAME.\n", "       EXEC SQL INCL\n      -    UDE A\n"})
    EXPECT_EQ(mentionedIn(text), "?") << text;
}

TEST(Mentions, AreNotPutInDoubtByOtherWords) {
  EXPECT_EQ(mentionedIn("       COPY A.\n       MO\n      -    VE ZERO TO FLAG-COPY\n 01 WS-INDEX.\n"), "A");
}

}  // namespace
}  // namespace cobfree::test

#include "compare/alignment.h"

#include <random>

#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Each stretch as its kind and the rows of each side: `=2 ~1:2 !0:1`.
std::string stretchesOf(std::string_view from, std::string_view to) {
  const Settings settings = settingsOf();
  const Source one = readGood(from);
  const Source other = readGood(to);
  std::string text;
  for (const Stretch& stretch : align(Version(one, settings), Version(other, settings))) {
    text += stretch.kind == Stretch::Kind::Same
                ? fmt::format(" ={}", stretch.from.size())
                : fmt::format(" {}{}:{}", stretch.isEdit() ? '!' : '~', stretch.from.size(), stretch.to.size());
  }
  return text.substr(1);
}

std::string freeForm(std::string_view lines) { return std::string(kFree).append(lines); }

TEST(Alignment, FormNumbersAndContinuationDoNotCount) {
  const std::string cards = "000100     EXIT.\n" + atMargin("DISPLAY 'AB") + "000300* WHY\nAM0001-    'CD'.\n000500\n";
  EXPECT_EQ(stretchesOf(cards, convertBytes(cards).bytes), "=1 ~1:2 =1");
  EXPECT_EQ(stretchesOf(cards, freeForm("EXIT.\nDISPLAY 'A' &\n*> WHY\n 'BCD'. *> [id1:AM0001]\n\n")), "=1 ~1:1 =1");
}

TEST(Alignment, CodeCommentsIdsAndBlankLinesCount) {
  for (const char* edited :
       {"MOVE A TO C.", "MOVE A TO B. *> why", "MOVE A TO B. *> [id1:AM0001]", ">>D MOVE A TO B.", "*> MOVE A TO B."})
    EXPECT_EQ(stretchesOf(freeForm("MOVE A TO B.\n"), freeForm(edited)), "!1:1") << edited;
  EXPECT_EQ(stretchesOf(freeForm("DISPLAY 'A' 'B'.\n"), freeForm("DISPLAY 'A' & 'B'.\n")), "!1:1");
  EXPECT_EQ(stretchesOf(freeForm("EXIT.\n"), freeForm("EXIT.\n\n")), "=1 !0:1");
  EXPECT_THAT(stretchesOf(freeForm("*> why\nEXIT.\n"), freeForm("EXIT.\n*> why\n")), HasSubstr("!"));
}

TEST(Alignment, ARelaidLineIsFoundBetweenEdits) {
  EXPECT_EQ(stretchesOf(freeForm("ADD 1 TO A\nMOVE A TO B\nADD 2 TO A\n"),
                        freeForm("ADD 3 TO A\nMOVE A\n TO B\nADD 4 TO A\n")),
            "!1:1 ~1:2 !1:1");
}

TEST(Alignment, LinesThatStandOnceHoldAlikeParagraphsInPlace) {
  const auto paragraphs = [](std::initializer_list<int> numbers) {
    std::string text(kFree);
    for (const int number : numbers) text += fmt::format("P{}.\n  ADD 1 TO A.\n  EXIT.\n", number);
    return text;
  };
  EXPECT_EQ(stretchesOf(paragraphs({1, 2, 3, 4, 5}), paragraphs({1, 3, 4, 6, 5})), "=3 !3:0 =6 !0:3 =3");
}

TEST(FewestEdits, FindsFewEditsAmongAlikeKeys) {
  std::mt19937 dice(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  for (int round = 0; round < 50; ++round) {
    std::vector<std::uint64_t> from(dice() % 12'000 + 20);
    for (std::uint64_t& key : from) key = dice() % 3;
    std::vector<std::uint64_t> to = from;
    for (int edit = 0; edit < 4; ++edit) {
      to.erase(to.begin() + static_cast<std::ptrdiff_t>(dice() % to.size()));
      to.insert(to.begin() + static_cast<std::ptrdiff_t>(dice() % to.size()), dice() % 4);
    }
    Match end;
    for (const Match& match : matchesByFewestEdits(from, to)) {
      ASSERT_TRUE(match.from >= end.from && match.to >= end.to);
      ASSERT_TRUE(std::ranges::equal(std::span(from).subspan(match.from, match.size),
                                     std::span(to).subspan(match.to, match.size)));
      end = {match.from + match.size, match.to + match.size, end.size + match.size};
    }
    EXPECT_GE(end.size + 8, from.size());
  }
}

}  // namespace
}  // namespace cobfree::test

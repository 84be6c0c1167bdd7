#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "cobol/lines/reader.h"
#include "support/both_ways.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Lines that are mostly plain, with everything that makes one not so at every place up to and past the margins.
std::string nearlyPlainLines(std::uint32_t seed) {
  std::minstd_rand dice(seed);
  const auto pick = [&](const std::vector<std::string>& choices) { return choices[dice() % choices.size()]; };
  const std::vector<std::vector<std::string>> encodings{{"A"},
                                                        {"\xE9", "\xA0", "\x01"},
                                                        {"é", "\u00A0", "請求書", "\u3000", "\f"},
                                                        {"\x8A\xAE\x97\xB9", "\x81\x40", "\x83\x7C"}};
  const std::vector<std::string>& foreign = encodings[dice() % encodings.size()];
  const std::string end = pick({"\n", "\n", "\r\n"});
  const std::vector<std::string> usual{"MOVE", "A-IDX", "TO", "STEP.", "(1)", "'X'", "\"A B\"", ">", "   "};
  const std::vector<std::string> unusual{"(",
                                         ")",
                                         "'",
                                         "\"",
                                         "'('",
                                         "\"'\"",
                                         "'A'-",
                                         "''",
                                         "*>",
                                         "'*>'",
                                         ">>D",
                                         ">>IF",
                                         ">>END-IF",
                                         "$SET",
                                         "*",
                                         "|",
                                         "'|'",
                                         "-",
                                         "\x7F",
                                         "\t",
                                         "copy",
                                         "REPLACE",
                                         "DEBUGGING",
                                         "EXEC SQL",
                                         "END-EXEC",
                                         "--",
                                         "PROGRAM-ID.",
                                         "END PROGRAM",
                                         "AUTHOR.",
                                         "REMARKS.",
                                         "security.",
                                         "DATA DIVISION.",
                                         "EJECT",
                                         "skip1",
                                         "TITLE 'T'",
                                         "*CBL",
                                         "CBL X",
                                         "BASIS B",
                                         "++INCLUDE B",
                                         ">>SOURCE FREE",
                                         ">>SOURCE FIXED"};
  std::string text;
  for (int count = 0; count < 30; ++count) {
    std::string line = dice() % 6 != 0 ? pick({"       ", "       ", "000100 ", "      *", "       *>"})
                                       : pick({"", "   ", "AM01  *", "CBL X *", "-INC A ", "?SYMBOLS", "      -",
                                               "      D", "      /", "      *>", foreign[0] + "      "});
    line.append(dice() % 3 == 0 ? dice() % 70 : dice() % 2 * 4, ' ');
    for (auto words = dice() % 3 == 0 ? dice() % 24 : dice() % 4; words > 0; --words) {
      const auto kind = dice() % 16;
      line += kind == 0   ? pick(unusual)
              : kind == 1 ? pick(foreign)
              : kind == 2 ? "'" + pick(foreign) + "'"
                          : pick(usual);
      line.append(dice() % 4 == 0 ? 0 : 1, ' ');
    }
    if (dice() % 8 == 0)
      line.append(72 - std::min<std::size_t>(line.size(), 72), ' ').append(pick({"", "TAG00010", foreign[0]}));
    if (dice() % 12 == 0) text.append("       ").append(pick(unusual)).append(end);
    text.append(line).append(end);
  }
  return text;
}

RC_GTEST_PROP(PlainLines, ComeOutAsByTheLongWay, ()) {
  RC_ASSERT(differenceBetweenWays(nearlyPlainLines(*rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()))) == "");
}

RC_GTEST_PROP(PlainLines, ThatTheReaderTakesAreRewrittenAsByTheLongWay, ()) {
  const auto pick = [](std::vector<std::string> all) { return *rc::gen::elementOf(std::move(all)); };
  std::string text = pick({"", std::string(kFree)});
  for (int line = 0; line < 20; ++line) {
    text += pick({"       ", "       ", "       ", "      D", "      *"}) +
            std::string(*rc::gen::inRange<std::size_t>(0, 8), ' ');
    text += pick({"MOVE A TO B.", "MAX(A,", "- B)", "* 2", "D B", "A$B '$'", "$$9.99", "", "A *> why",
                  std::string(55, 'X')}) +
            pick({"", "", " "}) + '\n';
  }
  RC_ASSERT(differenceBetweenWays(text + std::string(200, '\n')) == "");
}

TEST(PlainLines, GoOnUpToTheFirstLineThatTheReaderMustFollow) {
  const std::string plain = "000100*Why\r\n\n000200     MOVE 'A (' TO B (1).\n";
  SourceLines source;
  source.lines.reserve(10);
  const std::string text = plain + "000300     COPY A.\n" + std::string(200, '\n');
  EXPECT_EQ(readPlainLines(text, layoutOf({}, {}), Line(), Plain::RemarksAndCode, source), plain.size());
  ASSERT_EQ(source.lines.size(), 3U);
  EXPECT_EQ(source.lines[0].commentText(), "Why");
  EXPECT_EQ(source.lines[2].codeText(), "MOVE 'A (' TO B (1).");
}

}  // namespace
}  // namespace cobfree::test

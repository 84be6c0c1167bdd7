#include "cobol/lines/line.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The sequence area, the indicator, the program text area and what lies past the margin.
std::string areasOf(std::string_view text, Form form, const std::uint8_t* widths = nullptr) {
  Line line;
  line.data = text.data();
  line.size = static_cast<std::uint32_t>(text.size());
  const char indicator = splitAreas(line, widths, layoutOf({form}, {.storage = {}, .rightMargin = 12}));
  return fmt::format("{}|{}|{}|{}", line.sequenceArea(), indicator, line.slice(line.area), line.pastMargin());
}

TEST(Areas, EachFormatHasItsOwn) {
  EXPECT_EQ(areasOf("000100*ABCDEFG", Form::Fixed), "000100|*|ABCDE|FG");
  EXPECT_EQ(areasOf("000100*ABCDEFG", Form::Variable), "000100|*|ABCDEFG|");
  EXPECT_EQ(areasOf("*ABCDEFG", Form::Trimmed), "|*|ABCDE|FG");
  EXPECT_EQ(areasOf("*ABCDEFG", Form::Free), "| |*ABCDEFG|");
}

TEST(Areas, AShortLineIsAllSequenceArea) { EXPECT_EQ(areasOf("0001", Form::Fixed), "0001| ||"); }

TEST(Areas, InTerminalFormatOnlySomeSignsAreIndicators) {
  EXPECT_EQ(areasOf("*WHY", Form::Terminal), "|*|WHY|");
  EXPECT_EQ(areasOf("$XFD NAME=A", Form::Terminal), "|$|XFD NAME=A|");
  EXPECT_EQ(areasOf("DONE.", Form::Terminal), "| |DONE.|");
  EXPECT_EQ(areasOf("\\DEXIT", Form::Terminal), "|D|EXIT|");
}

TEST(Areas, TheMarginCountsColumnsAndNeverCutsACharacter) {
  constexpr std::array<std::uint8_t, 15> kWidths{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 0};
  EXPECT_EQ(areasOf("000100 ABCDÉÜ", Form::Fixed, kWidths.data()), "000100| |ABCDÉ|Ü");
}

}  // namespace
}  // namespace cobfree::test

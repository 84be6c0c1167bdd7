#include "support/examples.h"

namespace cobfree::test {

void expectConverts(std::string_view source, std::string_view expected, const Sets& sets, std::string_view places) {
  SCOPED_TRACE(source);
  const Result result = convertBytes(source, sets);
  ASSERT_EQ(nameOf(result.status), "converted") << result.messages();
  EXPECT_EQ(result.bytes.substr(result.bytes.find('\n') + 1), expected);
  EXPECT_EQ(result.places(), places);
  EXPECT_EQ(brokenPromise(source, sets, true), "");
  Sets back = sets;
  back.emplace_back("to=fixed");
  const Result fixed = convertBytes(result.bytes, back);
  EXPECT_EQ(nameOf(fixed.status), "converted") << fixed.messages();
}

void expectConvertsInProgram(std::string_view source, std::string_view expected, const Sets& sets,
                             std::string_view places) {
  expectConverts(std::string(kProgram).append(source),
                 std::string("PROGRAM-ID. P.\nPROCEDURE DIVISION.\n").append(expected), sets, places);
}

void expectCards(std::string_view source, std::string_view expected, Sets sets) {
  SCOPED_TRACE(source);
  sets.emplace_back("to=fixed");
  const std::string member = std::string(kFree).append(source);
  const Result result = convertBytes(member, sets);
  ASSERT_EQ(nameOf(result.status), "converted") << result.messages();
  EXPECT_EQ(result.bytes, expected);
  EXPECT_EQ(brokenPromise(member, sets, true), "");
}

void expectRefused(std::string_view source, std::string_view places, const Sets& sets) {
  SCOPED_TRACE(source);
  const Result result = convertBytes(source, sets);
  EXPECT_EQ(nameOf(result.status), "refused") << result.bytes;
  EXPECT_EQ(result.places(), places) << result.messages();
}

void expectUnchanged(std::string_view source, const Sets& sets) {
  const Result result = convertBytes(source, sets);
  EXPECT_EQ(nameOf(result.status), "unchanged") << source << result.bytes << result.messages();
}

std::string atMargin(std::string_view text, std::string_view start) {
  return fmt::format("{}{:>{}}\n", start, text, kStandardMargin - start.size());
}

std::string tagged(std::string_view line, std::string_view tag) { return fmt::format("{:<72}{}\n", line, tag); }

std::string encoded(std::string_view text, std::string_view encoding) {
  Bytes bytes;
  EXPECT_TRUE(Converter(*findEncoding(encoding)).fromUtf8(text, bytes));
  return std::string(bytes.view());
}

Source readGood(std::string_view bytes, const Sets& sets) {
  Choice choice = readMember(bytes, settingsOf(sets));
  EXPECT_FALSE(choice.diagnostics.failed()) << bytes;
  return std::move(choice.source).value();
}

}  // namespace cobfree::test

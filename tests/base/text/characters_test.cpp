#include "base/text/characters.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "base/text/ascii.h"

namespace cobfree::test {
namespace {

RC_GTEST_PROP(Utf8Property, TheFirstIllFormedPieceIsFoundAtAnyOffset, ()) {
  std::string text;
  for (int count = *rc::gen::inRange(0, 60); count > 0; --count)
    text += *rc::gen::element<std::string>("a", "\n", "é", "在");
  // Long stretches of ASCII are passed over whole.
  const auto stretch = [] { return std::string(*rc::gen::resize(100, rc::gen::inRange(0, 600)), 'b'); };
  text += stretch();
  RC_ASSERT(findInvalidUtf8(text) == kNone && findInvalidUtf8(text + "\u0800\U0001F600") == kNone);
  const auto wrong =
      *rc::gen::element<std::string>("\x80", "\xC3", "\xC0\x80", "\xE3\x81", "\xE0\x80\x80", "\xED\xA0\x80", "\xFF");
  RC_ASSERT(findInvalidUtf8(text + wrong + stretch()) == text.size());
}

TEST(Utf8, ACharacterThatIsCutShortIsFoundWhereverAsciiFollows) {
  for (std::size_t at = 0; at < 600; ++at) {
    for (const char* cut : {"\xC3", "\xE3", "\xE3\x81"})
      EXPECT_EQ(findInvalidUtf8(std::string(at, 'a') + cut + std::string(600, 'b')), at);
  }
}

}  // namespace
}  // namespace cobfree::test

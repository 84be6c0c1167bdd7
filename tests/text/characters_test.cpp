#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "text/ascii.h"
#include "text/characters.h"

namespace cobfree::test {
namespace {

RC_GTEST_PROP(Utf8Property, TheFirstIllFormedPieceIsFoundAtAnyOffset, ()) {
  std::string text;
  for (int count = *rc::gen::inRange(0, 60); count > 0; --count)
    text += *rc::gen::element<std::string>("a", "\n", "é", "在");
  RC_ASSERT(findInvalidUtf8(text) == kNone && findInvalidUtf8(text + "\u0800\U0001F600") == kNone);
  const auto wrong =
      *rc::gen::element<std::string>("\x80", "\xC3", "\xC0\x80", "\xE3\x81", "\xE0\x80\x80", "\xED\xA0\x80", "\xFF");
  RC_ASSERT(findInvalidUtf8(text + wrong + std::string(*rc::gen::inRange(0, 40), 'b')) == text.size());
}

}  // namespace
}  // namespace cobfree::test

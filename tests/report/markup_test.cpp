#include "report/markup.h"

#include "report/summary.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Markup, TextStaysText) {
  Bytes page;
  appendHtml(page, "</pre>&\x01\r\n");
  appendScriptData(page, "\"</script><!--\"");
  EXPECT_EQ(page.view(), "&lt;/pre>&amp;\u2401\n\"\\u003c/script>\\u003c!--\"");
  EXPECT_EQ(jsonName("K\xD6LN"), "K\\xD6LN");
}

TEST(Messages, SumUpWhatHasOneCause) {
  Messages messages(false, false);
  for (int i = 0; i < 1000; ++i) messages.add(fmt::format("W{}", i), diagnose(Code::Precompiler, {}, "SQL"));
  for (int i = 0; i < 30; ++i) messages.add(fmt::format("E{}", i), diagnose(Code::UnclosedLiteral, {}));
  EXPECT_THAT(messages.text(), HasSubstr("warning: 997 more [precompiler]; --report lists them"));
  EXPECT_THAT(messages.text(), Not(HasSubstr("W3")));
  EXPECT_THAT(messages.text(), HasSubstr("E4: error"));
  EXPECT_THAT(messages.text(), HasSubstr("error: 25 more [unclosed-literal]"));
}

}  // namespace
}  // namespace cobfree::test

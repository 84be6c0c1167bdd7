#include "report/markup.h"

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

TEST(Messages, AreBrokenAtBlanksOutsideBackticks) {
  const std::string start(110, 'x');
  EXPECT_EQ(wrapped(start + " run `cobfree resolve A` now"), start + " run\n    `cobfree resolve A` now\n");
  EXPECT_EQ(wrapped(start + start), start + start + '\n');
  EXPECT_EQ(listed({"A.cbl", "B.cbl", "C.cbl"}, 12), "A.cbl, B.cbl and 1 more");
}

}  // namespace
}  // namespace cobfree::test

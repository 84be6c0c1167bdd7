#include "member/detect/storage.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// `NAME=content;` for each member, or the error.
std::string unpacked(std::string_view bytes) {
  Diagnostics diagnostics;
  const std::optional<Deck> deck = splitDeck(bytes, {}, diagnostics);
  if (!deck) return diagnostics.failed() ? diagnostics.first(Severity::Error)->message : "no deck";
  std::string text;
  for (const Deck::Member& member : deck->members) {
    text += fmt::format("{}={};", member.name, unpack(bytes.substr(member.offset, member.size), deck->packing).view());
  }
  return text;
}

TEST(Deck, SplitsUpdateStatements) {
  EXPECT_EQ(unpacked("./ ADD NAME=A\none\n./LABEL REPL LIST=ALL,NAME=B  why\n./ NUMBER NEW1=10\ntwo\r\n./ ENDUP\n/*\n"),
            "A=one\n;B=two\r\n;");
  EXPECT_EQ(unpacked(fmt::format("{:<71}X\n./  NAME=A\none\n", "./ ADD LIST=ALL,")), "A=one\n;");
}

TEST(Deck, SplitsPunchedRecords) {
  const std::string card = fmt::format("{:<80}", "       GOBACK.");
  EXPECT_EQ(unpacked(encoded(fmt::format("{:<81}V{}", "VMEMBER NAME  A", card), "ibm-037")),
            "A=" + encoded(card, "ibm-037") + ";");
  EXPECT_EQ(unpacked("VMEMBER NAME  A\nVone\nVMEMBER NAME  B\nVtwo\n"), "A=one\n;B=two\n;");
}

TEST(Deck, RefusesWhatItCannotSplitWhole) {
  EXPECT_THAT(unpacked("./ ADD NAME=../x\none\n"), HasSubstr("'../x' is no member name"));
  EXPECT_THAT(unpacked("./ ADD NAME=A\none\n./ ADD NAME=a\n"), HasSubstr("it holds a twice"));
  EXPECT_THAT(unpacked("./ CHANGE NAME=A\none\n"), HasSubstr("./ CHANGE refers to"));
  EXPECT_THAT(unpacked("./ ADD NAME=A\n./ ENDUP\nstray\n"), HasSubstr("belongs to no member"));
  EXPECT_EQ(unpacked("./configure && make\n"), "no deck");
}

}  // namespace
}  // namespace cobfree::test

#include "cobol/lines/margins.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The comment of a line in free form, and then each ID that was taken off it.
std::string unmarked(std::string_view line) {
  const std::string member = fmt::format("{}{}\n", kFree, line);
  const Source source = readGood(member);
  std::string text(source.lines[1].hasComment ? source.lines[1].commentText() : "none");
  for (const AmendmentId& id : source.ids)
    text += fmt::format("|{} {}", id.field == AmendmentId::Field::Left ? "left" : "right", id.text);
  return text;
}

TEST(Marks, EndACommentInTheOrderOfTheirFields) {
  EXPECT_EQ(unmarked("EXIT. *> why [id1:AM0412] [id73:CR-1]"), " why|left AM0412|right CR-1");
  EXPECT_EQ(unmarked("EXIT. *> [id73:  X]"), "none|right   X");
}

TEST(Marks, OtherBracketsAreText) {
  for (const std::string_view comment : {" [id1:A] why", " see [idea]", " [id1:]", " [id7:A]"})
    EXPECT_EQ(unmarked(fmt::format("EXIT. *>{}", comment)), comment);
}

TEST(Marks, TellWhatACommentWas) {
  const std::string member = fmt::format("{}*> A [page]\n*> EJECT [listing]\n*> B [debug]\nEXIT. *> [page]\n", kFree);
  const Source source = readGood(member);
  EXPECT_EQ(source.lines[1].commentKind, CommentKind::PageEject);
  EXPECT_EQ(source.lines[2].commentKind, CommentKind::WasListing);
  EXPECT_EQ(source.lines[3].commentKind, CommentKind::WasDebugging);
  EXPECT_EQ(source.lines[4].commentText(), " [page]");
}

TEST(Marks, HaveTheSizeThatIsForetold) {
  const AmendmentId id{.text = "CR-1", .field = AmendmentId::Field::Right};
  Bytes text;
  appendMark(text, id);
  EXPECT_EQ(text.view(), " [id73:CR-1]");
  EXPECT_EQ(markSize(id), text.size());
}

}  // namespace
}  // namespace cobfree::test

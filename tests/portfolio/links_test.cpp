#include "portfolio/link_graph.h"
#include "support/examples.h"
#include "support/scratch.h"

namespace cobfree::test {
namespace {

Links linksIn(std::string_view bytes) {
  return readLinks(bytes, {.path = "A.cbl", .file = "A.cbl", .settings = &settingsOf()}, {}).links;
}

TEST(Links, ATagIsNoBook) {
  const Links links = linksIn(std::string(kProgram) + tagged("           COPY", "AM041200") + "               BOOK.\n");
  ASSERT_EQ(links.copies.size(), 1U);
  EXPECT_EQ(links.copies[0].name, "BOOK");
  EXPECT_EQ(links.kind, Links::Kind::Program);
}

TEST(Links, CommentsAndLiteralsCopyNothing) {
  EXPECT_TRUE(linksIn("      * COPY A.\n           DISPLAY 'COPY B.'.\n").copies.empty());
}

TEST(Links, WhatABookCopiesIsCobolWhateverItsSuffix) {
  const Scratch scratch;
  Disk disk;
  scratch.put("src", {{"P.cbl", std::string(kProgram) + "           COPY 'a.dat'.\n"},
                      {"a.dat", "000100     COPY 'b.sql'.\n"},
                      {"b.sql", "000100     EXIT.\n"},
                      {"c.sql", "000100     EXIT.\n"}});
  const RunOutcome run = runOn(scratch / "src", scratch / "out", disk);
  EXPECT_EQ(run.outcomes.at("b.sql").status, Status::Converted);
  EXPECT_EQ(run.outcomes.at("c.sql").status, Status::Skipped);
}

TEST(Links, AreStoredWhole) {
  const Links links =
      linksIn(std::string(kProgram) +
              "           COPY B OF L REPLACING 'a\t%' BY 'c'.\n           EXEC SQL INCLUDE C END-EXEC.\n");
  const LinksRead back = parseLinks(formatLinks({links, true}));
  EXPECT_EQ(back.links, links);
  EXPECT_TRUE(back.askedCopied);
}

}  // namespace
}  // namespace cobfree::test

#include "support/scratch.h"

namespace cobfree::test {
namespace {

Outcome outcomeOf(const std::string& path, const Tree& tree, const Sets& settings = {}) {
  const Scratch scratch;
  Disk disk;
  scratch.put("src", tree);
  return runOn(scratch / "src", scratch / "out", disk, settings).outcomes.at(path);
}

constexpr const char* kCaller = "       PROGRAM-ID. P.\n       DATA DIVISION.\n           COPY P.\n";
constexpr const char* kBook = "000100 01 A PIC X.\n";

std::uint64_t islandsBeside(Tree others) {
  others["P.cbl"] = kCaller;
  return outcomeOf("P.cbl", others).counts[Count::Islands];
}

TEST(Library, ACopyNamesEveryMemberOfThatName) {
  EXPECT_EQ(islandsBeside({}), 1U);
  EXPECT_EQ(islandsBeside({{"a/p.cpy", kBook}}), 0U);
  EXPECT_EQ(islandsBeside({{"a/p.cpy", kBook}, {"jcl/P", "//P JOB\n"}}), 0U);
  EXPECT_EQ(islandsBeside({{"a/p.cpy", kBook}, {"b/P", "      Q01 A PIC X.\n       01 B PIC X.\n"}}), 1U);
  EXPECT_EQ(islandsBeside({{"P.cpy", ""}}), 0U);
  EXPECT_EQ(islandsBeside({{"P.cpy", "       COPY Q.\n"}, {"Q.cpy", "       COPY P.\n"}}), 0U);
}

TEST(Library, AFragmentIsCobolIfACopyNamesIt) {
  const Tree tree{{"P.cbl", kCaller}, {"a/P", "000100     8\n"}, {"a/Q", "000100     8\n"}};
  EXPECT_EQ(outcomeOf("a/P", tree).status, Status::Converted);
  EXPECT_EQ(outcomeOf("a/Q", tree).status, Status::Skipped);
}

TEST(Library, KeepsABooksDebuggingLinesLive) {
  Tree tree{{"A.cbl", "       PROGRAM-ID. A.\n       COPY MODE.\n       COPY B.\n"},
            {"B.cpy", "      D    GOBACK.\n"},
            {"MODE.cpy", "       X.\n"}};
  EXPECT_EQ(outcomeOf("B.cpy", tree, {"target.debugging=comment"}).status, Status::Converted);
  tree["MODE.cpy"] = "       X WITH DEBUGGING MODE.\n";
  EXPECT_TRUE(outcomeOf("B.cpy", tree, {"target.debugging=comment"}).diagnostics.has(Code::DebuggingNeeded));
  EXPECT_EQ(outcomeOf("A.cbl", tree, {"target.debugging=comment"}).counts[Count::Islands], 1U);
}

TEST(Library, SeesAReplaceInANestedBook) {
  Tree tree{{"P.cbl", kCaller + atMargin("'A") + "      -    'B'.\n"}, {"P.cpy", "       COPY Q.\n"}, {"Q.cpy", kBook}};
  EXPECT_FALSE(outcomeOf("P.cbl", tree, {"target.continuation=floating"}).diagnostics.has(Code::LiteralJoined));
  tree["Q.cpy"] = "       REPLACE =='AB'== BY =='C'==.\n";
  EXPECT_TRUE(outcomeOf("P.cbl", tree, {"target.continuation=floating"}).diagnostics.has(Code::LiteralJoined));
}

TEST(Library, ABooksLiteralIsInPiecesOnlyWhereNoOperandReachesIt) {
  const auto joined = [](const std::string& caller) {
    const Tree tree{{"P.cbl", caller}, {"P.cpy", "       COPY Q.\n"}, {"Q.cpy", atMargin("'A") + "      -    'B'.\n"}};
    return outcomeOf("Q.cpy", tree, {"target.continuation=floating"}).diagnostics.has(Code::LiteralJoined);
  };
  EXPECT_FALSE(joined(kCaller));
  EXPECT_TRUE(joined("       COPY P REPLACING 'AB' BY 'C'.\n"));
  EXPECT_TRUE(joined("       REPLACE =='AB'== BY ====. COPY P.\n"));
  EXPECT_TRUE(joined("       COPY UNKNOWN. COPY P.\n"));
}

TEST(Library, ABookWithoutADirectiveKeepsItsCallersStartingColumn) {
  Tree tree{{"P.cbl", "       >>SOURCE FREE STARTING IN COLUMN 7\n      COPY B.\n"}, {"B.cpy", "      01 A PIC X.\n"}};
  EXPECT_EQ(outcomeOf("P.cbl", tree).status, Status::Converted);
  tree["B.cpy"] = "AM000101 A PIC X.\n";
  EXPECT_TRUE(outcomeOf("P.cbl", tree).diagnostics.has(Code::CopybookStaysFree));
}

TEST(Library, ABookMayBeAsWideAsItsCaller) {
  Tree tree{{"P.cbl", kCaller}, {"P.cpy", tagged("       01 A PIC X", "VALUE 'A'.")}};
  EXPECT_EQ(outcomeOf("P.cpy", tree).questions.size(), 1U);
  tree["P.cbl"].insert(0, "      $SET SOURCEFORMAT\"VARIABLE\"\n");
  EXPECT_EQ(yamlOf(outcomeOf("P.cpy", tree).reading.pins, ""), "source.format: variable");
  EXPECT_EQ(outcomeOf("P.cpy", tree, {"source.format=variable"}).status, Status::Converted);
}

TEST(Library, RefusesBothSidesOfBasis) {
  const Tree tree{{"EDIT", "BASIS P\nDELETE 000100\n"}, {"P.cbl", kCaller}, {"P.jcl", "//P JOB\n"}};
  EXPECT_TRUE(outcomeOf("EDIT", tree).diagnostics.has(Code::Basis));
  EXPECT_TRUE(outcomeOf("P.cbl", tree).diagnostics.has(Code::Basis));
  EXPECT_EQ(outcomeOf("P.jcl", tree).status, Status::Skipped);
}

}  // namespace
}  // namespace cobfree::test

#include <fmt/format.h>

#include <functional>

#include "cobol/syntax/queries.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Each node as its first word, with its children in brackets. A question mark shows a doubt. A sentence is `s`, and a
/// period or `<` after the brackets of a statement shows that a period or an outer word has ended its scope.
std::string treeOf(std::string_view text) {
  const std::string member = fmt::format("{}{}\n", kFree, text);
  const Source source = readGood(member);
  EXPECT_EQ(brokenStructure(source), "");
  const std::vector<Node>& nodes = source.structure().nodes;
  const std::function<std::string(NodeIndex)> childrenOf = [&](NodeIndex parent) {
    std::string tree;
    for (NodeIndex at = 0; at < nodes.size(); ++at) {
      const Node& node = nodes[at];
      if (node.parent != parent) continue;
      tree.append(tree.empty() ? "" : " ")
          .append(node.kind == NodeKind::Sentence ? "s"
                  : node.kind == NodeKind::Unit   ? "unit"
                                                  : source.textOf(source.tokens()[node.tokens.begin]));
      tree += node.certain ? "" : "?";
      const std::string children = childrenOf(at);
      if (children.empty()) continue;
      tree += fmt::format("[{}]", children);
      if (node.kind == NodeKind::Statement)
        tree += node.ending == Ending::Period ? "." : node.ending == Ending::Outer ? "<" : "";
    }
    return tree;
  };
  return childrenOf(kNoNode);
}

TEST(Structure, UnitsHoldDivisionsSectionsAndParagraphs) {
  EXPECT_EQ(treeOf("ID DIVISION. PROGRAM-ID. A.\nPROCEDURE DIVISION.\nS1 SECTION.\nP1. EXIT. P2.\nS2 SECTION. GOBACK.\n"
                   "PROGRAM-ID. B.\nEND PROGRAM B.\nEND PROGRAM A.\nPROGRAM-ID. C."),
            "unit[ID[PROGRAM-ID[A]] PROCEDURE[S1[P1[s[EXIT]] P2] S2[s[GOBACK]]] unit[PROGRAM-ID[B] END] END] "
            "unit[PROGRAM-ID[C]]");
}

TEST(Structure, EntriesNestByTheirLevels) {
  EXPECT_EQ(treeOf("FILE SECTION.\nFD F.\n01 A.\n05 B.\n10 C PIC X.\n88 D VALUES\n01\n77.\n05 E PIC X.\n66 G RENAMES "
                   "B.\n01 H PIC X.\n77 I PIC X."),
            "FILE[FD[01[05[10[88]] 05 66] 01] 77]");
}

TEST(Structure, APeriodOrElseEndsOpenScopes) {
  EXPECT_EQ(treeOf("IF A IF B MOVE 1 TO C ELSE EXIT ELSE GOBACK. EXIT."),
            "s[IF[IF[MOVE ELSE[EXIT]]< ELSE[GOBACK]].] s[EXIT]");
  EXPECT_EQ(treeOf("IF A READ F AT END EXIT END-IF GOBACK."), "s[IF[READ[AT[EXIT]]< END-IF] GOBACK]");
}

TEST(Structure, WhenBelongsToTheInnermostSelectionThatCanTakeIt) {
  EXPECT_EQ(treeOf("EVALUATE A WHEN 1 WHEN 2 EVALUATE B WHEN OTHER EXIT WHEN 3 GOBACK END-EVALUATE."),
            "s[EVALUATE[WHEN WHEN[EVALUATE[WHEN[EXIT]]<] WHEN[GOBACK] END-EVALUATE]]");
  EXPECT_EQ(treeOf("SEARCH T AT END EXIT WHEN A NEXT SENTENCE."), "s[SEARCH[AT[EXIT] WHEN[NEXT]].]");
}

TEST(Structure, OnlyAPerformThatNamesNoProcedureGoverns) {
  for (const std::string_view loop : {"", "3 TIMES", "N OF G (1) TIMES", "UNTIL A", "WITH TEST AFTER UNTIL A",
                                      "TEST BEFORE UNTIL A", "FOREVER", "VARYING I FROM 1 UNTIL A"})
    EXPECT_EQ(treeOf(fmt::format("PERFORM {} PERFORM P EXIT PERFORM END-PERFORM.", loop)),
              "s[PERFORM[PERFORM EXIT END-PERFORM]]")
        << loop;
  for (const std::string_view loop : {"P", "100", "P N TIMES", "P OF S 3 TIMES", "P THRU Q UNTIL A", "FINISH"})
    EXPECT_EQ(treeOf(fmt::format("PERFORM {} GOBACK.", loop)), "s[PERFORM GOBACK]") << loop;
}

TEST(Structure, AConditionalPhraseBelongsToAVerbThatTakesIt) {
  EXPECT_EQ(treeOf("READ F END ADD 1 TO A SIZE ERROR EXIT NOT AT END GOBACK END-READ."),
            "s[READ[END[ADD[SIZE[EXIT]]<] NOT[GOBACK] END-READ]]");
  EXPECT_EQ(treeOf("WRITE R INVALID KEY EXIT NOT INVALID EXIT. CALL 'A' ON OVERFLOW EXIT. RECEIVE Q MESSAGE INTO A NO "
                   "DATA EXIT."),
            "s[WRITE[INVALID[EXIT] NOT[EXIT]].] s[CALL[ON[EXIT]].] s[RECEIVE[NO[EXIT]].]");
  EXPECT_EQ(treeOf("ADD 1 TO A ON SIZE ERROR ADD 1 TO B MOVE 1 TO C END-ADD."), "s[ADD[ON[ADD MOVE] END-ADD]]");
}

TEST(Structure, AVerbThatIsNotReservedOpensAStatementUnlessItIsAName) {
  EXPECT_EQ(treeOf("DISPLAY A XML GENERATE T FROM G COMMIT READ F NEXT RECORD."), "s[DISPLAY XML COMMIT READ]");
  EXPECT_EQ(treeOf("01 COMMIT PIC X.\nPROCEDURE DIVISION.\nDISPLAY A COMMIT."), "01 PROCEDURE[s[DISPLAY]]");
  EXPECT_EQ(treeOf("DISPLAY A\n    ERASE EOS."), "s?[DISPLAY?]");
  EXPECT_EQ(treeOf("DISPLAY A\nERASE EMPLOYEE."), "s?[DISPLAY? ERASE]");
}

TEST(Structure, WhatIsNotSeenOrNotUnderstoodLeavesADoubt) {
  EXPECT_EQ(treeOf("IF A COPY B. GOBACK. EXIT."), "s?[IF?[COPY GOBACK].] s[EXIT]");
  EXPECT_EQ(treeOf("EXIT. MOVE A TO ) GOBACK."), "s[EXIT] s?[MOVE? GOBACK]");
  EXPECT_EQ(treeOf("END-IF GOBACK."), "s?[END-IF? GOBACK]");
}

TEST(Structure, OnlyAWholeOperandOfReplaceHidesText) {
  EXPECT_EQ(treeOf("PROCEDURE DIVISION.\nREPLACE ==SHOW IT.== BY ==EXIT.==.\nP2. SHOW IT.\nP3. DISPLAY IT."),
            "PROCEDURE[P2[SHOW] P3[s[DISPLAY]]]");
}

TEST(Structure, ALoneWordAfterUnseenTextMayEndAnEntry) {
  EXPECT_EQ(treeOf("14003."), "14003?");
  EXPECT_EQ(treeOf("14003. EXIT."), "14003[s[EXIT]]");
}

std::string namesThatLeave(std::string_view text) {
  const std::string member = fmt::format("{}{}\n", kFree, text);
  const Source source = readGood(member);
  std::string names;
  for (const std::size_t at : outsideNamesOf(source, false))
    names.append(source.textOf(source.tokens()[at])).append(" ");
  return names;
}

TEST(OutsideNames, AreThoseOfUnitsBooksAndFiles) {
  EXPECT_EQ(namesThatLeave("PROGRAM-ID.PAY.\nCOPY B OF L.\nEXEC SQL INCLUDE C END-EXEC.\nPROGRAM-ID. Q AS 'q'."),
            "PAY B L C ");
  EXPECT_EQ(namesThatLeave("REPOSITORY. PROGRAM SUB FUNCTION F AS 'f'."), "SUB ");
  EXPECT_EQ(namesThatLeave("SELECT F ASSIGN TO PRINT PAYOUT STATUS S."), "PAYOUT ");
  EXPECT_EQ(namesThatLeave("SELECT F ASSIGN TO DISK."), "F DISK . ");
}

TEST(OutsideNames, AreThoseOfExternalAndPublishedItems) {
  EXPECT_EQ(namesThatLeave("01 A PIC X EXTERNAL.\n01 G.\n05 F PIC X.\n88 Y VALUE 1.\n01 T PIC X.\nPROCEDURE "
                           "DIVISION.\nJSON GENERATE T FROM G."),
            "A G F ");
}

}  // namespace
}  // namespace cobfree::test

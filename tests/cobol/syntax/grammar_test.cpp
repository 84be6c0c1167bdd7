#include "cobol/grammar/grammar.h"

#include <fmt/ranges.h>

#include <set>

#include "cobol/syntax/parser.h"
#include "cobol/syntax/queries.h"
#include "cobol/syntax/source.h"
#include "member/detect/storage.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Reads `text` in `form`, whatever sense that makes.
Source readAs(std::string_view text, Form form) {
  Diagnostics ignored;
  Text decoded = decodeAsStored(text, {}, ignored).value();
  const Reading reading{.storage = decoded.storage, .form = form};
  return read(std::move(decoded), reading, ignored);
}

/// The words at which the grammar stops, with blanks between; `END` where the program breaks off.
std::string stopsIn(const std::string& text) {
  const Source source = readAs(text, Form::Free);
  std::vector<std::string_view> words;
  for (const SyntaxError& error : source.structure().parsed.syntaxErrors)
    words.push_back(error.atEnd ? "END" : source.textOf(error.token));
  return fmt::to_string(fmt::join(words, " "));
}

/// What stands before and after the cards of a rule.
struct Setting {
  std::string_view before, after;
};
constexpr Setting kTop{"", ""};
constexpr Setting kEnvironment{"PROGRAM-ID. P.\nENVIRONMENT DIVISION.\n", "\nPROCEDURE DIVISION.\n"};
constexpr Setting kData{"PROGRAM-ID. P.\nDATA DIVISION.\n", "\nPROCEDURE DIVISION.\n"};
constexpr Setting kProcedure{"PROGRAM-ID. P.\nPROCEDURE DIVISION.\n", "\nGOBACK.\n"};

struct RuleCards {
  std::string_view rule;
  Setting setting;
  std::string_view right;
  std::string_view wrong;
  std::string_view stop;  ///< The word of `wrong` at which the grammar stops.
};

const std::vector<RuleCards>& ruleCards() {
  static const std::vector<RuleCards> cards{
      {"reserved", kProcedure, "MOVE SENTENCE TO CYCLE.", "MOVE USING TO B.", "USING"},
      {"clause-words", kData, "01 A BINARY PIC 9 VALUE ZERO.", "01 A VALUE.", "."},
      {"member", kTop, "PROGRAM-ID. A.\nDATA DIVISION.\nPROCEDURE DIVISION.\nPROGRAM-ID. B.",
       "PROGRAM-ID. A.\nPROCEDURE DIVISION.\nDATA DIVISION.", "DIVISION"},
      {"control-division", kTop, "CONTROL DIVISION.\nDEFAULT SECTION.\nPROGRAM-ID. P.", "CONTROL DIVISION ).", ")"},
      {"end-marker", kTop, "PROGRAM-ID. P.\nEND PROGRAM P.", "PROGRAM-ID. P.\nEND PROGRAM P Q.", "Q"},
      {"identification", kTop, "PROGRAM-ID. P.", "ID DIVISION.\nTO.\nPROGRAM-ID. P.", "TO"},
      {"identification-header", kTop, "IDENTIFICATION DIVISION.\nPROGRAM-ID. P.", "ID DIVISION 1.\nPROGRAM-ID. P.",
       "1"},
      {"unit-header", kTop, "CLASS-ID. C.\nFACTORY.\nEND FACTORY.\nEND CLASS C.", "PROGRAM-ID. + P.", "+"},
      {"unit-name", kTop, "PROGRAM-ID. P AS 'p' IS INITIAL.", "PROGRAM-ID. P TO Q.", "TO"},
      {"options", kTop, "PROGRAM-ID. P.\nOPTIONS. ARITHMETIC IS STANDARD.", "PROGRAM-ID. P.\nOPTIONS. A ).", ")"},
      {"environment-division", kEnvironment, "CONFIGURATION SECTION.", "FILE SECTION TWO.", "TWO"},
      {"environment-part", kEnvironment, "INPUT-OUTPUT SECTION.\nI-O-CONTROL.\nSAME AREA FOR A B.",
       "FILE-CONTROL SECTION.", "SECTION"},
      {"computer", kEnvironment, "SOURCE-COMPUTER. IBM-370 WITH DEBUGGING MODE.", "OBJECT-COMPUTER. A = B.", "="},
      {"special-name", kEnvironment, "SPECIAL-NAMES.\nC01 IS TOP.\nDECIMAL-POINT IS COMMA.", "SPECIAL-NAMES. A. + B.",
       "+"},
      {"file-control-entry", kEnvironment, "SELECT OPTIONAL F ASSIGN TO 'f' STATUS IS S.", "SELECT 'f'.", "'f'"},
      {"settings", kEnvironment, "REPOSITORY. FUNCTION ALL INTRINSIC.", "REPOSITORY. FUNCTION * B.", "*"},
      {"setting", kEnvironment, "SELECT F RECORD KEY IS K WITH DUPLICATES.", "SELECT F ASSIGN TO.", "."},
      {"data-division", kData, "FILE SECTION.\nLINKAGE SECTION.", "MOVE A TO B.", "MOVE"},
      {"data-part", kData, "FD F RECORD VARYING FROM 1 TO 9.\n01 A.\n05 FILLER PIC X.\nEXEC SQL X END-EXEC.",
       "01 A.\n100 B PIC X.", "100"},
      {"picture", kData, "01 A PICTURE IS $$,$$9.99.", "01 A PIC VALUE 1.", "VALUE"},
      {"clause", kData, "05 A REDEFINES B OCCURS 1 TO 9 DEPENDING ON N.", "05 A OCCURS.", "."},
      {"first-clause", kData, "05 LINE 3 COL 5 VALUE 'A'.", "05 ROW-1 3.", "3"},
      {"constants", kData, "88 A VALUES 1 THRU 3, -5, 'X' & 'Y'.", "78 A VALUE 1 +.", "."},
      {"procedure-division", kTop, "PROGRAM-ID. P.\nPROCEDURE DIVISION USING A.",
       "PROGRAM-ID. P.\nPROCEDURE DIVISION USING.", "."},
      {"procedure-part", kProcedure, "DECLARATIVES.\nA SECTION 1.\nEND DECLARATIVES.\nB.", "A SECTION B.", "B"},
      {"procedure-name", kProcedure, "100.\nPERFORM 100.", "'A'.", "'A'"},
      {"numeral", kProcedure, "MOVE 01 TO A MOVE 1.5E+3 TO A.", "MOVE 1 2 TO A.", "2"},
      {"sign", kProcedure, "COMPUTE A = - B.", "COMPUTE A = * B.", "*"},
      {"arithmetic", kProcedure, "COMPUTE A = B ** 2 B-AND C.", "COMPUTE A = B / .", "."},
      {"prefix", kProcedure, "MOVE LENGTH OF A TO B.", "MOVE ALL ALL 'A' 'B' TO B.", "'B'"},
      {"reference", kProcedure, "MOVE A OF B (1) (2:3) TO :P:-C.", "MOVE A OF TO B.", "TO"},
      {"operand", kProcedure, "MOVE 'A' & X'00' TO B.", "MOVE 'A' & TO B.", "TO"},
      {"expression", kProcedure, "COMPUTE A = (B + 1) * 2.", "COMPUTE A = 1 2.", "2"},
      {"relation", kProcedure, "IF A GREATER THAN OR EQUAL TO B EXIT.", "IF A THAN B EXIT.", "THAN"},
      {"test", kProcedure, "IF A IS NOT NUMERIC EXIT.", "IF A = EXIT.", "EXIT"},
      {"condition", kProcedure, "IF A = 1 OR 2 AND NOT < 3 EXIT.", "IF A OR EXIT.", "EXIT"},
      {"parenthesised", kProcedure, "MOVE A (I + 1, J) (2:) TO B.", "MOVE A (I + ) TO B.", ")"},
      {"phrases", kProcedure, "WRITE R FROM A AFTER ADVANCING 2 LINES.", "WRITE R FROM.", "."},
      {"preposition", kProcedure, "READ F INTO A KEY IS K.", "READ F INTO.", "."},
      {"arguments", kProcedure, "CALL 'S' USING BY VALUE A RETURNING B.", "CALL 'S' USING.", "."},
      {"receivers", kProcedure, "ADD 1 TO A ROUNDED B.", "ADD 1 TO 2.", "."},
      {"procedures", kProcedure, "PERFORM A OF S THRU B.", "PERFORM A THRU.", "."},
      {"controls", kProcedure, "DISPLAY LABEL 'A' LINE 2 TITLE = T.", "DISPLAY A AT.", "."},
      {"statement", kProcedure, "MOVE A TO B.", "MOVE A.", "."},
      {"loop", kProcedure, "PERFORM A WITH TEST AFTER UNTIL B.", "PERFORM A UNTIL.", "."},
      {"varying", kProcedure, "PERFORM A VARYING I FROM 1 BY 1 UNTIL I > 9.", "PERFORM A VARYING I UNTIL B.", "UNTIL"},
      {"branch", kProcedure, "EVALUATE A WHEN 1 THRU 2 READ F NOT AT END EXIT.", "EXIT ELSE EXIT.", "ELSE"},
      {"terminator", kProcedure, "IF A PERFORM 2 TIMES EXIT END-PERFORM END-IF.", "IF A EXIT END-READ.", "END-READ"},
  };
  return cards;
}

std::string within(const Setting& setting, std::string_view cards) {
  return fmt::format("{}{}{}\n", setting.before, cards, setting.after);
}

TEST(Grammar, EachRuleTakesItsCardsAndStopsAtAMistake) {
  for (const RuleCards& one : ruleCards()) {
    EXPECT_EQ(stopsIn(within(one.setting, one.right)), "") << one.rule;
    EXPECT_EQ(stopsIn(within(one.setting, one.wrong)), one.stop) << one.rule;
  }
}

TEST(Grammar, EachRuleHasCards) {
  // The lists of words, and the rule that only tells a verb from an operand, are tested where they are used.
  const std::set<std::string_view> others{"familiar",     "later-verbs",      "line-openers",
                                          "unit-headers", "level-indicators", "needs-operand",
                                          "devices",      "one-statement",    "rare"};
  for (const auto& [name, pattern] : cobolRules().patterns) {
    const bool elsewhere = others.contains(name) || name.starts_with("takes-");
    EXPECT_EQ(std::ranges::count(ruleCards(), name, &RuleCards::rule), elsewhere ? 0 : 1) << name;
  }
}

constexpr std::array kStatements{"EXEC CICS RETURN END-EXEC",
                                 "ACCEPT A FROM DATE YYYYMMDD",
                                 "ADD CORR A TO B",
                                 "ADD A B GIVING C",
                                 "ALTER A TO PROCEED TO B",
                                 "CALL A USING B",
                                 "CANCEL A",
                                 "CLOSE F WITH LOCK",
                                 "COMPUTE A ROUNDED = 1",
                                 "CONTINUE",
                                 "DELETE F RECORD",
                                 "DISPLAY A UPON B WITH NO ADVANCING",
                                 "DIVIDE A BY B GIVING C REMAINDER D",
                                 "EVALUATE A ALSO TRUE WHEN ANY ALSO B > 1 EXIT",
                                 "EXIT PERFORM CYCLE",
                                 "GO TO A B DEPENDING ON C",
                                 "GOBACK RETURNING 1",
                                 "IF A THEN NEXT SENTENCE",
                                 "INITIALIZE A REPLACING NUMERIC BY 1",
                                 "INSPECT A TALLYING B FOR ALL 'A' BEFORE INITIAL 'B'",
                                 "MERGE F ON ASCENDING KEY K USING A B GIVING C",
                                 "SORT F DESCENDING K INPUT PROCEDURE A THRU B",
                                 "MOVE CORRESPONDING A TO B",
                                 "MULTIPLY A BY 2 GIVING B",
                                 "OPEN INPUT F OUTPUT G",
                                 "PERFORM A 3 TIMES",
                                 "READ F NEXT RECORD",
                                 "RELEASE R",
                                 "RETURN F INTO A AT END EXIT",
                                 "REWRITE R INVALID KEY EXIT",
                                 "SEARCH ALL T WHEN A (I) = 1 EXIT",
                                 "SET A B UP BY 1",
                                 "SET EXCEPTION VALUE 1 TO CUT",
                                 "START F KEY IS NOT < K",
                                 "STOP RUN",
                                 "STRING A DELIMITED BY SIZE INTO B WITH POINTER C",
                                 "SUBTRACT 1 FROM A",
                                 "UNSTRING A DELIMITED BY ALL ' ' OR ',' INTO B COUNT IN C",
                                 "WRITE R AT EOP EXIT",
                                 "COMMIT",
                                 "READY TRACE",
                                 "USE AFTER STANDARD ERROR PROCEDURE ON F",
                                 "ENTRY 'E' USING A",
                                 "ALLOCATE 9 CHARACTERS RETURNING P",
                                 "GENERATE LINE-1",
                                 "SEND C FROM A WITH EGI",
                                 "INVOKE O 'new' RETURNING A",
                                 "XML GENERATE A FROM B COUNT IN C",
                                 "EXAMINE A TALLYING UNTIL FIRST 'X'",
                                 "ON 1 AND EVERY 2 EXIT",
                                 "ACQUIRE 'D' FOR F",
                                 "MODIFY H VALUE = 1",
                                 "ENTER TAL 'A' USING B",
                                 "SELECT F WHERE A = 1",
                                 "SCRATCH F",
                                 "OBTAIN CALC EMPLOYEE"};

TEST(Grammar, FollowsEachStatement) {
  std::set<std::string_view> verbs;
  for (std::string_view statement : kStatements) {
    EXPECT_EQ(stopsIn(within(kProcedure, fmt::format("{}.", statement))), "") << statement;
    verbs.insert(takeField(statement));
  }
  const std::vector<std::string_view>& spellings = cobolRules().spellings;
  for (std::size_t symbol = 0; symbol < spellings.size(); ++symbol)
    EXPECT_TRUE(!vocabulary().verbs[symbol] || verbs.contains(spellings[symbol])) << spellings[symbol];
}

TEST(Grammar, OnlyWhatHasANameMayHaveNoArguments) {
  EXPECT_EQ(stopsIn(within(kProcedure, "COMPUTE A = FUNCTION RANDOM ().")), "");
  EXPECT_EQ(stopsIn(within(kProcedure, "COMPUTE A = 1 + ().")), ")");
}

TEST(Grammar, GoesOnAtTheNextVerbEntryOrHeader) {
  EXPECT_EQ(stopsIn("PROGRAM-ID. P.\nDATA DIVISION.\n01 A PIC X ) B.\n01 C VALUE.\nPROCEDURE DIVISION.\n"
                    "MOVE TO TO A ADD 1 B.\n"),
            ") . TO .");
}

TEST(Grammar, ABookMayBeginAndEndAnywhereButAProgramMayNot) {
  EXPECT_EQ(stopsIn("TO B END-IF MOVE A TO\n"), "");
  EXPECT_EQ(stopsIn("FROM T WHERE :A = ?\nEND-EXEC.\nEXEC SQL SELECT *\n"), "");
  EXPECT_EQ(stopsIn("PROGRAM-ID. P.\nPROCEDURE DIVISION.\nMOVE A TO\n"), "END");
}

TEST(Grammar, WhatIsNotSeenMayBeAnything) {
  EXPECT_EQ(stopsIn(within(kProcedure, "COPY B. ELSE EXIT END-IF.")), "");
  EXPECT_EQ(stopsIn(within(kProcedure, "REPLACE ==ZAP== BY ==MOVE 0 TO==.\nZAP A.")), "");
}

TEST(Grammar, NotesThePeriodsThatCompilersSupply) {
  const std::string text = within(kData, "01 A PIC X\n01 B PIC X");
  const ParseResult parsed = readAs(text, Form::Free).parseUpTo(kNone);
  EXPECT_EQ(parsed.syntaxErrors.size(), 0U);
  EXPECT_EQ(parsed.missingPeriods.size(), 2U);
}

TEST(Grammar, BoundsItsDepthAndItsPlaces) {
  std::string nested;
  std::string junk;
  for (int i = 0; i < 100'000; ++i) {
    nested += "IF (\n";
    junk += "MOVE ) .\n";
  }
  EXPECT_NE(stopsIn(within(kProcedure, "IF " + std::string(100'000, '('))), "");
  EXPECT_NE(stopsIn(within(kProcedure, nested)), "");
  EXPECT_EQ(readAs(junk, Form::Free).parseUpTo(kMostSyntaxErrors).syntaxErrors.size(), kMostSyntaxErrors);
}

TEST(Grammar, TellsWhatBelongsInAreaA) {
  const std::string text =
      "PROGRAM-ID. P.\nDATA DIVISION.\nFD F.\n01 A.\n88 B VALUES\n01\n77.\nPROCEDURE DIVISION.\nSTEP.\nMOVE A TO\nB.\n";
  std::string areas;
  for (const Area area : areasOf(readAs(text, Form::Free)))
    areas += area == Area::A ? 'A' : area == Area::B ? 'B' : '-';
  EXPECT_EQ(areas, "AAAA-BBAABB");
}

TEST(Notation, AMistakeInTheRulesNamesItsLine) {
  EXPECT_THAT([] { readRules("a = B\nb = C )\n"); }, testing::ThrowsMessage<std::logic_error>(HasSubstr("line 2")));
}

}  // namespace
}  // namespace cobfree::test

#include "cobol/lines/directive.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The form and starting column, then what else the directive sets; or where and what its fault is.
std::string settingOf(std::string_view text) {
  const std::optional<SourceDirective> directive = parseSourceDirective(text);
  if (!directive) return "none";
  if (!directive->fault.empty()) return fmt::format("{}: {}", directive->faultOffset, directive->fault);
  return fmt::format("{} {}|{}", nameOf(directive->format.form), directive->format.startingColumn, directive->rest);
}

TEST(Directive, FormatAndIsAndInAndColumnMayBeLeftOut) {
  EXPECT_EQ(settingOf(">>SOURCE FORMAT IS FREE"), "free 1|");
  EXPECT_EQ(settingOf(">> source fixed."), "fixed 1|");
  EXPECT_EQ(settingOf(">>SOURCE FREE STARTING IN COLUMN 8"), "free 8|");
  EXPECT_EQ(settingOf(">>SOURCE FREE STARTING 3"), "free 3|");
}

TEST(Directive, TakesTheNamesOfGnuCobolButNotOurOwn) {
  EXPECT_EQ(settingOf(">>SOURCE COBOL85"), "fixed 1|");
  EXPECT_EQ(settingOf(">>SOURCE XCARD"), "xcard 1|");
  EXPECT_EQ(settingOf(">>SOURCE TRIMMED"), "9: the SOURCE directive needs FIXED or FREE, not 'TRIMMED'");
}

TEST(Directive, AFaultIsPlacedAtItsWord) {
  EXPECT_EQ(settingOf(">>SOURCE FREE STARTING 11"), "23: the starting column must be 1 to 10, not '11'");
  EXPECT_EQ(settingOf(">>SOURCE FIXED STARTING 2"), "15: 'STARTING' does not belong to the SOURCE directive");
}

TEST(Directive, ASetKeepsItsOtherOptions) {
  EXPECT_EQ(settingOf("$SET SOURCEFORMAT\"FREE\""), "free 1|");
  EXPECT_EQ(settingOf("$SET ANS85 SOURCEFORMAT(VARIABLE)"), "variable 1|$SET ANS85");
  EXPECT_EQ(settingOf(">>SET A SOURCE-FORMAT 'fixed' B"), "fixed 1|>>SET A B");
  EXPECT_EQ(settingOf("$SET ANS85"), "none");
}

TEST(Directive, IsNeitherADebuggingLineNorAPicture) {
  for (const std::string_view text : {">>DEFINE A", "$IF A SET"}) EXPECT_TRUE(startsDirective(text)) << text;
  for (const std::string_view text : {">>D EXIT", ">>d", "$$$9.99", "$ZZ9"})
    EXPECT_FALSE(startsDirective(text)) << text;
}

TEST(Directive, ConditionalsOpenSwitchAndClose) {
  EXPECT_EQ(branchingOf(directiveName(">> evaluate A")), Branching::Opens);
  EXPECT_EQ(branchingOf(directiveName("$ELSE")), Branching::Switches);
  EXPECT_EQ(branchingOf(directiveName(">>END-IF")), Branching::Closes);
  EXPECT_EQ(branchingOf(directiveName(">>TURN EC-ALL")), Branching::None);
}

}  // namespace
}  // namespace cobfree::test

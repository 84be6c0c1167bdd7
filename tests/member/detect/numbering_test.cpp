#include <fmt/ranges.h>

#include "support/examples.h"

namespace cobfree::test {
namespace {

/// The IDs that are kept of a member whose cards have `tags`, with blanks between.
std::string idsKeptOf(const std::vector<std::string>& tags, bool right, const Sets& sets = {}) {
  std::string member;
  for (const std::string& tag : tags)
    member += right ? tagged("           EXIT.", tag) : fmt::format("{:<6}     EXIT.\n", tag);
  const Choice choice = readMember(member, settingsOf(sets), "PAYROLL.cpy");
  std::vector<std::string_view> ids;
  for (const AmendmentId& id : choice.source.value().ids) ids.push_back(id.text);
  return fmt::to_string(fmt::join(ids, " "));
}

TEST(Numbering, DigitsInEvenStepsGoWithTheirRepeatsAndStrays) {
  EXPECT_EQ(idsKeptOf({"000100", "000200", "000300", "000300", "000790", "000350", "000400"}, false), "");
  EXPECT_EQ(idsKeptOf({"", "", "", "", "000010", "000020", "000030"}, false), "");
}

TEST(Numbering, DatesAndTicketsStayWhereTheyAscendOrCoverTheMember) {
  EXPECT_EQ(idsKeptOf({"190401", "190402", "190403"}, false), "190401 190402 190403");
  EXPECT_EQ(idsKeptOf({"D.990412", "D.990412", "D.000105"}, true), "D.990412 D.990412 D.000105");
  EXPECT_EQ(idsKeptOf({"000100", "000200", "991231", "000300", "000400"}, false), "991231");
}

TEST(Numbering, TheMembersNameGoesUnlessAKeyKeepsIt) {
  EXPECT_EQ(idsKeptOf({"PAYROLL", "PAYROLL", "CR-1"}, true), "CR-1");
  EXPECT_EQ(idsKeptOf({"PAYROLL", "PAYROLL"}, true, {"amendments.deck_names=keep"}), "PAYROLL PAYROLL");
}

TEST(Numbering, WhatAKeyDropsCountsAsAnIdAndNotAsANumber) {
  const std::string member = "AM0412     EXIT.\n.          EXIT.\n";
  for (const char* key : {"amendments.ignore=^[.]$", "amendments.pattern=^AM"}) {
    const Counts counts = convertBytes(member, {key}).counts;
    EXPECT_EQ(counts[Count::IdsKept], 1U) << key;
    EXPECT_EQ(counts[Count::IdsDropped], 1U) << key;
    EXPECT_EQ(counts[Count::NumbersDropped], 0U) << key;
  }
}

}  // namespace
}  // namespace cobfree::test

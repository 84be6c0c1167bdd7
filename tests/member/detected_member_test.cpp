#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "member/conversion.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string factsOf(const DetectedMember& detected) {
  std::string facts = fmt::format("{} {} {} {}\n", nameOf(detected.language), detected.isCobol, detected.reason,
                                  yamlOf({detected.assumptions.begin(), detected.assumptions.end()}, ","));
  for (const Diagnostic& said : detected.diagnostics) facts += render(said, "");
  if (!detected.source || detected.diagnostics.failed()) return facts;
  const Source& source = *detected.source;
  for (const AmendmentId& id : source.ids) facts += fmt::format("{}:{} ", id.line, id.text);
  for (const Line& line : source.lines) facts += fmt::format("{}|{}\n", line.codeText(), line.commentText());
  return fmt::format("{}{} {} {}", facts, source.numbersDropped, source.idsDropped, source.outline().embeds());
}

RC_GTEST_PROP(Decision, TakingAMemberInAgainGivesWhatTheLongWayGives, ()) {
  const auto pick = [](std::vector<std::string> all) { return *rc::gen::elementOf(std::move(all)); };
  std::string member;
  for (int line = *rc::gen::inRange(1, 12); line > 0; --line) {
    member += fmt::format("{:<72}{}\n",
                          pick({"      ", "      ", "      ", "000100", "AM0412", "*", "\t"}) +
                              pick({"     MOVE A TO B.", "     MOVE A TO", "     B.", "*why", " STEP.", "     COPY B.",
                                    "D    EXIT.", "     EXIT. | why", " IDMS-CONTROL SECTION."}),
                          pick({"", "", "", "DECK0010", "B", "TO C.", "CR-1"}));
  }
  const Member about{.path = "A.cpy", .file = "A.cpy", .settings = &settingsOf()};
  const DetectedMember first = detectMember(member, about, kNoNeighbours);
  RC_ASSERT(factsOf(Decision(member, first, {}).detectAgain(member, about, kNoNeighbours)) == factsOf(first));
}

TEST(DetectedMember, ALongMemberIsRecognisedWhereverItsStartEnds) {
  const std::string card = encoded(fmt::format("{:<80}", "000100     MOVE A TO B."), "ibm-037");
  for (const std::string& prefix : {std::string("\0\x54\0\0", 4), encoded("000100260101", "ibm-037")}) {
    std::string member;
    while (member.size() < 100'000) member += prefix + card;
    EXPECT_TRUE(
        detectMember(member, {.path = "BOOK", .file = "BOOK", .settings = &settingsOf()}, kNoNeighbours).isCobol);
  }
}

TEST(Decision, DoesNotHoldForOtherBytes) {
  const Member about{.path = "A.cpy", .file = "A.cpy", .settings = &settingsOf()};
  const std::string_view fixed = "000100     MOVE A TO B.\n";
  const Decision decision(fixed, detectMember(fixed, about, kNoNeighbours), {});
  EXPECT_EQ(decision.detectAgain("DISPLAY A.\n", about, kNoNeighbours).source.value().reading.form, Form::Free);
}

}  // namespace
}  // namespace cobfree::test

#include "member/conversion.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

struct Attempt {
  Member member{.path = "A.cbl", .file = "A.cbl", .settings = &settingsOf()};
  ConversionOptions options = {};
  bool tooLarge = false;

  /// The status and each message's severity and code. Only a converted member may have a result.
  [[nodiscard]] std::string on(std::string_view bytes) const {
    Content content{.bytes = {}, .tooLarge = tooLarge};
    content.bytes.append(bytes);
    const Conversion conversion = convert(content, member, kNoNeighbours, options);
    EXPECT_EQ(conversion.result.has_value(), conversion.converted());
    std::string text(nameOf(conversion.outcome.status));
    for (const Diagnostic& said : conversion.outcome.diagnostics)
      text += fmt::format(", {} {}", nameOf(said.severity), describe(said.code).name);
    return text;
  }
};

constexpr std::string_view kWithCard = "       CBL APOST\n       PROGRAM-ID. P.\n       PROCEDURE DIVISION.\n";

TEST(Conversion, EndsInOneOfFourWays) {
  EXPECT_EQ(Attempt().on(kProgram), "converted");
  EXPECT_EQ(Attempt().on(fmt::format("{}GOBACK.\n", kFree)), "unchanged");
  EXPECT_EQ(Attempt().on("           DISPLAY 'OPEN\n"), "refused, error unclosed-literal");
  Attempt job;
  job.member.path = "A.jcl";
  EXPECT_EQ(job.on("//A JOB\n"), "skipped");
}

TEST(Conversion, StrictMakesAWarningARefusal) {
  EXPECT_EQ(Attempt().on(kWithCard), "converted, warning option-card");
  Attempt attempt;
  attempt.options.strict = true;
  EXPECT_EQ(attempt.on(kWithCard), "refused, error option-card");
}

TEST(Conversion, ACompilerThatDisagreesHasTheLastWord) {
  Attempt attempt;
  attempt.options.secondOpinions["A.cbl"].add(diagnose(Code::CompilerDisagrees, {}, "a word"));
  EXPECT_EQ(attempt.on(kProgram), "refused, error compiler-disagrees");
}

TEST(Conversion, AnExcludedMemberIsNotRead) {
  Attempt attempt;
  attempt.member.excluded = true;
  EXPECT_EQ(attempt.on("           DISPLAY 'OPEN\n"), "skipped");
}

TEST(Conversion, AFileThatIsTooLargeIsAnErrorOnlyIfItIsCobol) {
  Attempt attempt{.tooLarge = true};
  EXPECT_EQ(attempt.on(kProgram), "refused, error limit-exceeded");
  attempt.member.path = "DATA";
  EXPECT_EQ(attempt.on("1,2,3\n4,5,6\n"), "skipped");
}

TEST(Conversion, CountsWhatItDid) {
  const Counts counts = convertBytes(
                            "000100 PROGRAM-ID. P.\n000200 AUTHOR. PAYROLL\n000300     TEAM.\n"
                            "000400 PROCEDURE DIVISION.\nAM0412     DISPLAY 'A\n000600-    'B'.\n")
                            .counts;
  EXPECT_EQ(counts[Count::Lines], 6U);
  EXPECT_EQ(counts[Count::CommentEntries], 1U);
  EXPECT_EQ(counts[Count::LiteralsJoined], 1U);
  EXPECT_EQ(counts[Count::IdsKept], 1U);
  EXPECT_EQ(counts[Count::NumbersDropped], 5U);
}

}  // namespace
}  // namespace cobfree::test

#include "output/manifest.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

/// Version 1, as it lies on users' disks. Every later release must read it.
constexpr std::string_view kVersion1 =
    "cobfree manifest 1\n"
    "file\tlib/"
    "A%09%25.cbl\t00000000000000010000000000000002\t00000000000000030000000000000004\t00000000000000050000000000000006"
    "\t7\t8\t9\t0\tconverted\t1\t0\t10\t11\t12\t13\t14\t15\t16\t17\n"
    "copy\tBOOK\n"
    "ask\t0\t1\tBOOK\n"
    "say\tprecompiler\twarning\t3\t12\t11\t           EXEC SQL\tEXEC SQL needs a precompiler\n"
    "end\n";

TEST(Manifest, ReadsVersion1) {
  const Manifest manifest = parseManifest(kVersion1, "manifest");
  const OutputEntry& entry = manifest.at("lib/A\t%.cbl");
  EXPECT_EQ(entry.file.digest, (Digest{1, 2}));
  EXPECT_EQ(entry.made.record.outcome.counts[Count::Islands], 16U);
  EXPECT_TRUE(entry.made.record.outcome.diagnostics.has(Code::Precompiler));
}

TEST(Manifest, KeepsAnswersAndTheReading) {
  Manifest manifest;
  Record& record = manifest["A"].made.record;
  record.answers = "told\t7\tterminal/72/8\t\ntold\t0\t\tA%09B\n";
  record.outcome.reading = {
      ReadingValues{"ascii", Records::Rdw, Prefix::NumberAndDate, Form::Free, Columns::Host, {true, true}, 4, 72},
      {{"source.format", "free"}, {"source.tab_width", "4"}},
      "since"};
  const Record back = parseManifest(formatManifest(manifest), "m").at("A").made.record;
  EXPECT_EQ(back.answers, record.answers);
  EXPECT_EQ(back.outcome, record.outcome);
}

TEST(Manifest, RefusesWhatItCannotTrust) {
  const auto throws = [](const char* words) { return testing::ThrowsMessage<RunError>(HasSubstr(words)); };
  EXPECT_THAT([] { parseManifest("cobfree manifest 2\nend\n", "m"); }, throws("later release"));
  EXPECT_THAT([] { parseManifest(kVersion1.substr(0, kVersion1.size() - 4), "m"); },
              throws("m:6: the manifest is damaged"));
  EXPECT_THAT([] { parseManifest(std::string(kVersion1).replace(kVersion1.find("lib"), 3, ".."), "m"); },
              throws("m:2:"));
}

TEST(Journal, IgnoresALineThatWasCutShort) {
  const std::string line = formatJournalLine("A", {1, 2});
  EXPECT_EQ(parseJournal(journalHeader() + line + line.substr(0, 20)).size(), 1U);
}

}  // namespace
}  // namespace cobfree::test

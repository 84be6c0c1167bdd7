#include "member/detect/storage.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

using Files = std::map<std::string, std::string>;

Profile profileFrom(const Files& files, const Sets& settings = {}) {
  return {"dir/p.yaml", settings,
          [&](const std::string& path) { return files.contains(path) ? std::optional(files.at(path)) : std::nullopt; }};
}

std::string faultOf(const std::string& yaml, const Sets& settings = {}) {
  try {
    profileFrom({{"dir/p.yaml", yaml}}, settings);
  } catch (const ProfileError& error) {
    const std::string text = error.what();
    return text.substr(0, text.find(" [bad-profile]"));
  }
  return "accepted";
}

TEST(Profile, LayersParentsOverridesAndTheCommandLine) {
  Profile profile = profileFrom(
      {{"base.yaml", "extends: iso2023\ntarget: {indent: 2, max_line: 90}\n"},
       {"dir/p.yaml",
        "extends: ../base.yaml\ntarget.indent: 3\noverrides:\n"
        "  - match: [old/**]\n    target: {indent: 4, max_line: 80}\n  - '*.cpy':\n      target: {indent: 5}\n"}},
      {"target.max_line=100"});
  EXPECT_EQ(profile.settingsFor("a.cbl").debugging, DebuggingStyle::Conditional);
  EXPECT_EQ(profile.settingsFor("a.cbl").indent, 3U);
  EXPECT_EQ(profile.settingsFor("old/a.cbl").indent, 4U);
  EXPECT_EQ(profile.settingsFor("old/a.cpy").indent, 5U);
  EXPECT_EQ(profile.settingsFor("old/a.cbl").maxLine, 100U);
  EXPECT_EQ(profileFrom({{"dir/p.yaml", profile.toYaml()}}).settingsFor("old/a.cpy").canonical,
            profile.settingsFor("old/a.cpy").canonical);
}

TEST(Profile, IsReadAsPeopleSaveIt) {
  const std::string yaml = "\uFEFF# für alle\r\nsource:\r\n  format: FIXED\r\n";
  for (const char* encoding : {"utf-8", "utf-16le", "utf-16be"}) {
    EXPECT_EQ(profileFrom({{"dir/p.yaml", asUtf8(encoded(yaml, encoding))}}).settingsFor("a").format.form, Form::Fixed)
        << encoding;
  }
  EXPECT_EQ(faultOf(""), "accepted");
}

TEST(Profile, NamesThePlaceAndTheNearestValidName) {
  EXPECT_EQ(faultOf("target:\n  continuaton: join\n"),
            "dir/p.yaml:2:3: error: unknown key 'target.continuaton'; did you mean target.continuation?");
  EXPECT_EQ(faultOf("target:\n  newline: crfl\n"),
            "dir/p.yaml:2:12: error: target.newline: takes keep, lf, crlf, not 'crfl'; did you mean crlf?");
  EXPECT_EQ(faultOf("", {"target.indent=-1"}),
            "--set target.indent=-1: error: target.indent: takes a number from 0 to 32, not '-1'");
  EXPECT_EQ(faultOf("amendments: {style: keep}\n"),
            "dir/p.yaml:1:21: error: amendments.style: keep needs target.starting_column 7 or more");
  EXPECT_THAT(faultOf("targt:\n  indent: 1\n"), HasSubstr("did you mean target?"));
  EXPECT_THAT(faultOf("extends: iso2022\n"), HasSubstr("did you mean iso20"));
  EXPECT_THAT(faultOf("extends: p.yaml\n"), HasSubstr("leads back"));
  EXPECT_THAT(faultOf("version: 2\n"), HasSubstr("version 1 only"));
  EXPECT_THAT(faultOf("source: {encoding: klingon}\n"), HasSubstr("ICU knows no encoding"));
  EXPECT_THAT(faultOf("amendments: {pattern: '('}\n"), HasSubstr("is no regular expression"));
  EXPECT_THAT(faultOf("target: {indent: 1, indent: 2}\n"), HasSubstr("set twice"));
  EXPECT_THAT(faultOf("members:\n  exclude: *.cpy\n"), HasSubstr("put quotes around a glob"));
  EXPECT_THAT(faultOf("extends: micro-focus\ntarget: {continuation: floating}\n"), HasSubstr("dir/p.yaml:2:"));
}

TEST(Profile, StopsAnEndlessChain) {
  const FileReader endless = [](const std::string& path) { return "extends: " + path + "x\n"; };
  EXPECT_THAT([&] { Profile("p", {}, endless); }, testing::ThrowsMessage<ProfileError>(HasSubstr("64 levels")));
}

}  // namespace
}  // namespace cobfree::test

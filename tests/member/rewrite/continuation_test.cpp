#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "base/text/ascii.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

TEST(Continuation, JoinsASplitWord) { expectConverts("000100     MO\n000200-    VE A TO B.\n", "    MOVE A TO B.\n"); }

TEST(Continuation, KeepsClosedLiteralsApart) {
  expectConverts("       'A'\n      -    'B'\n      -    .\n", "'A' 'B'.\n");
}

TEST(Continuation, KeepsTheCommentsAndIdsOfAllParts) {
  expectConverts("AM0001 MO *> one\n      *two\nAM0002-    VE *> three\n",
                 "MOVE *> one [id1:AM0001] [id1:AM0002]\n*>two\n*> three\n");
}

TEST(Continuation, HasThreeStyles) {
  const std::string text = "DISPLAY '" + std::string(56, 'B');
  const std::string lines = "       " + text + "\n      -    'C'.\n";
  expectConvertsInProgram(lines, text + "C'.\n");
  expectConvertsInProgram(lines, text + "'-\n    'C'.\n", {"target.continuation=floating"});
  expectConvertsInProgram(lines, text + "' &\n    'C'.\n", {"target.continuation=concatenate"});
}

TEST(Continuation, IsJoinedWherePiecesWouldChangeTheMeaning) {
  for (const char* style : {"target.continuation=floating", "target.continuation=concatenate"}) {
    for (const char* before :
         {"MOVE ALL '", "CALL STATIC '", "MOVE X'", "MOVE Z'", "COPY A REPLACING '", "REPLACE =='4142'== BY ====. A '",
          "REPLACE =='2'== BY ====. A '", "REPLACE ==''== BY ====. A '"}) {
      const Result result =
          convertBytes(std::string(kProgram) + atMargin(std::string(before) + "41") + "      -    '42'.\n", {style});
      EXPECT_THAT(result.bytes, HasSubstr("'4142'."));
      EXPECT_THAT(result.places(), HasSubstr("literal-joined")) << before;
    }
    const std::string literal = atMargin("'41") + "      -    '42'.\n";
    EXPECT_THAT(convertBytes(literal, {style}).messages(), HasSubstr("a program that copies it"));
    EXPECT_THAT(convertBytes(std::string(kProgram) + "       COPY MISSING.\n" + literal, {style}).messages(),
                HasSubstr("operand in MISSING"));
  }
}

TEST(Continuation, AReplaceThatBecomesACommentHoldsNoLiteralTogether) {
  const std::string member =
      std::string(kProgram) + "      D    REPLACE =='A'== BY ====.\n" + atMargin("'A") + "      -    'B'.\n";
  EXPECT_THAT(convertBytes(member, {"target.continuation=floating"}).bytes, HasSubstr("'AB'."));
  EXPECT_THAT(convertBytes(member, {"target.continuation=floating", "target.debugging=comment"}).bytes,
              HasSubstr("'A'-\n"));
}

std::size_t anyBelow(std::size_t bound) { return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bound)); }

/// A DISPLAY of `value` in fixed form, laid out at random. It shares no code with the product.
struct RandomLayout {
  std::string text{kProgram};
  std::vector<std::string> remarks;  ///< Comments and IDs.

  explicit RandomLayout(const std::string& value) {
    const char quote = anyBelow(2) == 0 ? '"' : '\'';
    std::string rest;
    for (const char c : value) rest.append(c == quote ? 2 : 1, c);
    rest += quote;
    std::string line = start(' ') + std::string(4 + anyBelow(52), ' ') + "DISPLAY " + quote;
    while (line.size() + rest.size() > 72) {
      const std::size_t room = 72 - line.size();
      finish(line + rest.substr(0, room));
      rest.erase(0, room);
      if (anyBelow(4) == 0)
        text +=
            anyBelow(2) == 0 ? "\n" : "      *" + remarks.emplace_back(fmt::format("it's \"{}", remarks.size())) + "\n";
      line = start('-') + std::string(4 + anyBelow(58), ' ') + quote;
    }
    finish(line + rest);
    text += "           .\n";
  }

  std::string start(char indicator) {
    return (anyBelow(3) == 0 ? remarks.emplace_back(fmt::format("AM{:04}", remarks.size())) : "      ") + indicator;
  }

  void finish(std::string line) {
    if (anyBelow(4) == 0) {
      text += tagged(line, remarks.emplace_back(fmt::format("R{}-X", 900 - remarks.size())));
      return;
    }
    while (line.ends_with(' ')) line.pop_back();
    text += line + '\n';
  }
};

/// The value that the DISPLAY of a converted member shows, by a reading that shares no code with the product.
std::string displayedBy(std::string_view text) {
  std::string value;
  for (text.remove_prefix(text.find("DISPLAY")); !text.empty();) {
    const std::string_view line = takeLine(text);
    const std::size_t open = line.find_first_of("\"'");
    if (open == kNone || line.find("*>") < open) continue;
    for (std::size_t at = open + 1; line.at(at) != line[open] || line.substr(++at, 1) == line.substr(open, 1); ++at)
      value += line[at];
  }
  return value;
}

std::string anyValue() {
  std::string value(1 + anyBelow(400), ' ');
  for (char& c : value) c = std::string_view("AB  \"\"''$-&*>.").at(anyBelow(14));
  return value;
}

RC_GTEST_PROP(ContinuationProperty, TheValueSurvivesEveryLayoutAndStyle, ()) {
  const std::string value = anyValue();
  const RandomLayout layout(value);
  RC_LOG(layout.text);
  for (const Sets& sets : std::vector<Sets>{{},
                                            {"target.continuation=floating"},
                                            {"target.continuation=concatenate"},
                                            {"profile=iso2023"},
                                            {"profile=micro-focus", "target.max_line=100"},
                                            {"profile=amendment-columns"}}) {
    const Result result = convertBytes(layout.text, sets);
    RC_ASSERT(brokenPromise(layout.text, sets, true) == "");
    RC_ASSERT(result.places() == "");
    RC_ASSERT(displayedBy(result.bytes) == value);
    for (const std::string& remark : layout.remarks) RC_ASSERT(contains(result.bytes, remark));
  }
}

RC_GTEST_PROP(ContinuationProperty, TheValueSurvivesTheWayBack, ()) {
  const std::string value = anyValue();
  const Result back = convertBytes(convertBytes(RandomLayout(value).text).bytes, {"to=fixed"});
  RC_LOG(back.bytes + back.messages());
  RC_ASSERT(back.status == Status::Converted);
  RC_ASSERT(displayedBy(convertBytes(back.bytes).bytes) == value);
}

}  // namespace
}  // namespace cobfree::test

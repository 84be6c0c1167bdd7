#include "base/text/ascii.h"
#include "support/examples.h"

namespace cobfree::test {
namespace {

using namespace std::string_literals;

constexpr std::string_view kTwin =
    "000100 PROGRAM-ID. P.\n000200*why\n000300 PROCEDURE DIVISION.\nAM0001     DISPLAY \"OPEN\n000500-    \"END\".\n";

/// The twin with each line passed through `store`.
template <typename Store>
std::string stored(Store store) {
  std::string bytes;
  for (std::string_view rest = kTwin; !rest.empty();) bytes += store(std::string(takeLine(rest)));
  return bytes;
}

std::string described(const std::string& record) {
  return std::string{'\0', static_cast<char>(record.size() + 4), '\0', '\0'} + record;
}

TEST(Storage, EveryWayOfStoringGivesTheResultOfTheCleanTwin) {
  const auto card = [](const std::string& line) { return fmt::format("{:<80}", line); };
  const auto rdw = [](const std::string& line) { return described(encoded(line, "ibm-037")); };
  const auto endedBy = [](const std::string& end) {
    return stored([&](const std::string& line) { return line + end; });
  };
  const std::map<std::string, std::string> ways{
      {"CRLF", endedBy("\r\n")},
      {"CR CR LF", endedBy("\r\r\n")},
      {"CR", endedBy("\r")},
      {"NEL", endedBy("\x85")},
      {"NEL in UTF-8", endedBy("\xC2\x85")},
      {"end-of-file mark", endedBy("\r\n") + "\x1A"},
      {"end-of-file mark on a line", endedBy("\r\n") + "\x1A\r\n"},
      {"padding", endedBy("\n") + std::string(5, '\0')},
      {"a mark on each line", stored([](const std::string& line) { return "\uFEFF" + line + "\n"; })},
      {"no final newline", std::string(kTwin.substr(0, kTwin.size() - 1))},
      {"form feed", "\f"s.append(kTwin)},
      {"UTF-8 mark", "\xEF\xBB\xBF"s.append(kTwin)},
      {"UTF-16LE", encoded("\uFEFF"s.append(kTwin), "utf-16le")},
      {"UTF-16BE without a mark", encoded(kTwin, "utf-16be")},
      {"UTF-32", encoded("\uFEFF"s.append(kTwin), "utf-32le")},
      {"ASCII cards", stored(card)},
      {"ASCII cards and one newline", stored(card) + "\r\n"},
      {"EBCDIC cards", encoded(stored(card), "ibm-037")},
      {"EBCDIC NL", encoded(endedBy("\u0085"), "ibm-037")},
      {"EBCDIC LF", encoded(kTwin, "ibm-037")},
      {"RDW", stored(rdw)},
      {"BDW", described(stored(rdw))},
      {"a block for each record", stored([&](const std::string& line) { return described(rdw(line)); })},
      {"ASCII RDW", stored(described)},
  };
  const Sets target{"target.encoding=utf-8", "target.newline=lf"};
  for (const auto& [name, bytes] : ways) {
    const Result result = convertBytes(bytes, target, "NOSUFFIX");
    EXPECT_EQ(result.bytes, convertBytes(kTwin).bytes) << name;
    EXPECT_EQ(result.places(), "") << name;
  }
}

TEST(Storage, KeepsCrlfTheMarkAndUtf16) {
  const std::string expected = "       >>SOURCE FORMAT IS FREE\r\nSTOP RUN.\r\n";
  EXPECT_EQ(convertBytes("\uFEFF       STOP RUN.\r\n").bytes, "\uFEFF" + expected);
  EXPECT_EQ(convertBytes(encoded("\uFEFF       STOP RUN.\r\n", "utf-16be")).bytes,
            encoded("\uFEFF" + expected, "utf-16be"));
}

TEST(Storage, MarksUtf16WhereTheNameLeavesTheByteOrderOpen) {
  EXPECT_EQ(convertBytes("       A.\n", {"target.encoding=utf-16"}).bytes,
            encoded(fmt::format("\uFEFF{}A.\n", kFree), "utf-16le"));
}

TEST(Storage, RefusesRecordsThatDoNotAddUp) {
  expectRefused(fmt::format("{:<80}{:<80}{:<10}", "       A.", "       B.", "       C."), "0:0 bad-records");
  expectRefused(fmt::format("{:<133}{:<133}\n", "       A.", "       B."), "0:0 bad-records");
  expectRefused(described("       MOVE A TO B.") + "\0\x40\0\0  "s, "0:0 bad-records");
  expectConverts(fmt::format("{:<90}{:<90}", "       A.", "       B."), "A.\nB.\n", {"source.record_length=90"});
}

TEST(Storage, RefusesALineEndInsideARecordOrALine) {
  expectRefused(
      encoded(fmt::format("{:<80}{:<80}{:<80}", "       A.", "           DISPLAY '\n'.", "       B."), "ibm-037"),
      "2:21 control-character");
  expectRefused("       A.\r       B.\n       C.\n       D.\n", "1:10 control-character");
}

TEST(Storage, ExpandsTabsBeforeTheLineMoves) {
  expectConverts("\tDISPLAY \"A\tB\".\n", " DISPLAY \"A      B\".\n");
  expectConverts("\t\tGOBACK.\n", " GOBACK.\n", {"source.tab_width=4"});
}

}  // namespace
}  // namespace cobfree::test

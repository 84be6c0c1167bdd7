
#include "base/text/scans.h"
#include "member/detect/storage.h"

namespace cobfree {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSampleSize = 2032;
constexpr char kEbcdicSpace = 0x40;

/// An unnamed page is read as this one, which serves for the characters that all have in common.
const Encoding& usualEbcdic() {
  static const Encoding& encoding = *findEncoding("ibm-037");
  return encoding;
}

std::size_t countInSample(std::string_view bytes, unsigned char least, unsigned char most) {
  return countBetween(bytes.substr(0, kSampleSize), least, most);
}

std::size_t countInSample(std::string_view bytes, unsigned char byte) { return countInSample(bytes, byte, byte); }

/// Any line of COBOL has spaces, and the two families do not share theirs. In Shift-JIS, 81 40 is a full-width space.
bool looksEbcdic(std::string_view bytes) {
  if (!contains(bytes.substr(0, kSampleSize), kEbcdicSpace)) return false;
  return countInSample(bytes, kEbcdicSpace) > countInSample(bytes, 0x81) + 2 * countInSample(bytes, ' ');
}

bool looksLikeShiftJis(std::string_view text) {
  // Accented Latin-1 letters make valid pairs too, so ask for what Japanese always has: kana, punctuation or common
  // kanji side by side. Their lead bytes are control codes in Latin-1.
  bool seen = false;
  for (std::size_t at = 0, previousEnd = kNone; at < text.size(); ++at) {
    if (!isHigh(text[at]) && (at = findHighByte(text, at)) == text.size()) break;
    if (!isShiftJisLead(text[at])) continue;
    if (characterSize(text.substr(at), Charset::ShiftJis) != 2 || byteOf(text[at + 1]) > 0xFC) return false;
    seen = seen || (byteOf(text[at]) <= 0x9F && (previousEnd == at || isHigh(text[at + 1]))) ||
           text.substr(at, 2) == "\x81\x40";
    previousEnd = ++at + 1;
  }
  return seen;
}

/// Well-formed, with two characters side by side: accented Latin-1 letters seldom come four in a row.
bool looksLikeEucJp(std::string_view text) {
  const auto isHalf = [](char c) { return byteOf(c) >= 0xA1 && byteOf(c) < 0xFF; };
  bool seen = false;
  for (std::size_t at = 0; (at = findHighByte(text, at)) < text.size();) {
    const std::size_t start = at;
    for (; at < text.size() && isHigh(text[at]); at += 2) {
      if (text[at] == '\x8F') ++at;
      if (at + 1 >= text.size() || !(isHalf(text[at]) || text[at] == '\x8E') || !isHalf(text[at + 1])) return false;
    }
    seen = seen || (at - start >= 4 && text[start] != text[start + 3]);
  }
  return seen;
}

DetectedEncoding byMark(std::string_view bytes) {
  constexpr std::array kMarks{std::pair("\xEF\xBB\xBF"sv, "utf-8"), std::pair("\xFF\xFE\0\0"sv, "utf-32le"),
                              std::pair("\0\0\xFE\xFF"sv, "utf-32be"), std::pair("\xFF\xFE"sv, "utf-16le"),
                              std::pair("\xFE\xFF"sv, "utf-16be")};
  for (const auto& [mark, name] : kMarks) {
    if (bytes.starts_with(mark)) return {findEncoding(name), mark.size()};
  }
  return {nullptr};
}

const Encoding* unmarkedUtf16(std::string_view bytes) {
  bytes = bytes.substr(0, 256);
  if (!contains(bytes, '\0')) return nullptr;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  if (3 * std::max(zeros[0], zeros[1]) < bytes.size() || 8 * std::min(zeros[0], zeros[1]) > bytes.size())
    return nullptr;
  return findEncoding(zeros[1] > zeros[0] ? "utf-16le" : "utf-16be");
}

}  // namespace

DetectedEncoding detectEncoding(std::string_view bytes, const Encoding* declared) {
  if (const DetectedEncoding marked = byMark(bytes); marked.encoding != nullptr) return marked;
  if (const Encoding* wide = unmarkedUtf16(bytes)) return {wide};
  const bool declaredEbcdic = declared != nullptr && declared->family == Encoding::Family::Ebcdic;
  if (looksEbcdic(bytes))
    return declaredEbcdic ? DetectedEncoding{declared} : DetectedEncoding{&usualEbcdic(), 0, true};
  if (declared != nullptr && !declaredEbcdic) {
    const bool needsZeros = declared->singleBytes['A'] == Encoding::kUnassigned;
    if (!needsZeros || contains(bytes, '\0')) return {declared};
  }
  if (findInvalidUtf8(bytes) == kNone) return {.encoding = &utf8(), .wellFormed = true};
  if (looksLikeEucJp(bytes)) return {findEncoding("euc-jp"), 0, true};
  if (looksLikeShiftJis(bytes)) return {findEncoding("shift_jis"), 0, true};
  // Latin-1 has control codes where Windows has the euro sign and typographic quotes; 0x85 may be a line end.
  const bool windows = countBetween(bytes, 0x80, 0x84) + countBetween(bytes, 0x86, 0x9F) > 0;
  return {windows ? findEncoding("windows-1252") : &latin1(), 0, true};
}

bool looksBinary(std::string_view bytes) {
  if (byMark(bytes).encoding != nullptr || unmarkedUtf16(bytes) != nullptr) return false;
  // Its first pages may be all text.
  if (bytes.starts_with("%PDF-")) return true;
  // DOS editors filled the last block with Ctrl-Z.
  if (const std::size_t end = bytes.find('\x1A');
      end != kNone && end > 0 && bytes.find_first_not_of("\x1A\0\r\n"sv, end) == kNone)
    bytes = bytes.substr(0, end);
  const std::size_t size = std::min(bytes.size(), kSampleSize);
  const bool descriptors =
      startsCounted(bytes) || (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv && byteOf(bytes[0]) < 0x80);
  const std::size_t controls = looksEbcdic(bytes) ? countInSample(bytes, 0, 0x3F) - countInSample(bytes, 0x15) -
                                                        countInSample(bytes, 0x25) - countInSample(bytes, '\r')
                                                  : countInSample(bytes, 0, 0x1F) - countInSample(bytes, '\t', '\r');
  return controls > 8 + size / (descriptors ? 2 : 16);
}

bool isAsciiLines(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, kSampleSize);
  return contains(start, '\n') && !contains(start, '\0') && !looksEbcdic(start);
}

std::string roughAscii(std::string_view bytes, std::size_t most) {
  std::string text(bytes.substr(0, most));
  if (looksEbcdic(text)) {
    const Encoding& page = usualEbcdic();
    for (char& c : text) c = static_cast<char>(page.singleBytes.at(byteOf(c)));
  }
  if (contains(text, '\0')) std::erase(text, '\0');
  return text;
}

}  // namespace cobfree

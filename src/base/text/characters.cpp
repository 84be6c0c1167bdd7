#include "base/text/characters.h"

#include <fmt/format.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <utility>

#include "base/text/scans.h"

namespace cobfree {
namespace {

struct Utf8Character {
  UChar32 value;  ///< Negative if the bytes are ill-formed.
  std::size_t size;
};

Utf8Character firstUtf8(std::string_view text) {
  std::int32_t size = 0;
  UChar32 value = 0;
  const auto available = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  U8_NEXT(text.data(), size, available, value);  // NOLINT: ICU's macro
  return {value, static_cast<std::size_t>(size)};
}

/// Whether `text` is ASCII and well-formed characters of two or three bytes, leaving out the leads E0 and ED, whose
/// second byte has limits. That is nearly all UTF-8, and can be told for a whole vector at a time.
bool isCommonUtf8(std::string_view text) {
  return withWidestVector([text]<typename Vector>() {
    constexpr auto kByte = [](unsigned value) { return static_cast<signed char>(value); };
    constexpr std::size_t kStretch = 256;
    Vector wrong{};
    // `at` has two bytes before it.
    const auto check = [&](const char* at) {
      Vector byte;
      Vector before;
      Vector second;
      std::memcpy(&byte, at, sizeof(Vector));
      std::memcpy(&before, at - 1, sizeof(Vector));
      std::memcpy(&second, at - 2, sizeof(Vector));
      const Vector wanted = ((before >= kByte(0xC0)) & before) | ((second >= kByte(0xE0)) & second);
      wrong |= (wanted ^ (byte < kByte(0xC0))) | ((byte & kByte(0xFE)) == kByte(0xC0)) | (byte == kByte(0xE0)) |
               (byte == kByte(0xED)) | ((byte >= kByte(0xF0)) & byte);
    };
    const auto checkPadded = [&](std::size_t at) {
      std::array<char, sizeof(Vector) + 2> padded{};
      const std::size_t back = std::min<std::size_t>(at, 2);
      std::ranges::copy(text.substr(at - back, sizeof(Vector) + back), padded.begin() + 2 - back);
      check(padded.data() + 2);
    };
    checkPadded(0);
    std::size_t at = sizeof(Vector);
    for (; at + kStretch <= text.size() && bitsOf(wrong) == 0; at += kStretch) {
      if (!hasHighBytes({text.data() + at, kStretch}) && !isHigh(text[at - 1])) continue;
      for (std::size_t part = 0; part < kStretch; part += sizeof(Vector)) check(text.data() + at + part);
    }
    if (bitsOf(wrong) != 0) return false;
    for (; at + sizeof(Vector) <= text.size(); at += sizeof(Vector)) check(text.data() + at);
    if (at <= text.size()) checkPadded(at);
    return bitsOf(wrong) == 0;
  });
}

/// What `Ruler` needs to know of a character.
char32_t valueIn(std::string_view character, Charset charset) {
  return charset == Charset::Utf8 && character.size() > 1 ? firstUtf8(character).value : 0;
}

/// Whether `character` turns the direction of writing, or breaks the line.
bool steersLayout(char32_t character) {
  return (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069) ||
         character == 0x200E || character == 0x200F || character == 0x061C;
}

/// 2 for the wide characters of East Asia, 0 for combining marks, else 1.
int displayWidth(char32_t character) {
  // Kana and the common kanji.
  if ((character >= 0x30A0 && character <= 0x30FF) || (character >= 0x4E00 && character <= 0x9FFF)) return 2;
  const auto value = static_cast<UChar32>(character);
  if (u_charType(value) == U_NON_SPACING_MARK) return 0;
  const std::int32_t width = u_getIntPropertyValue(value, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

/// Whether a double-byte page of the host has two bytes for `character`.
bool isDoubleByteOnHost(char32_t character) {
  // Symbols such as the reference mark are wide in Japanese only. Dashes, quotes and the euro sign are Western too.
  return displayWidth(character) == 2 || (character >= 0x2100 && character < 0x2E00) || character == 0x203B;
}

}  // namespace

std::size_t Ruler::add(std::size_t size, char32_t value) {
  const bool afterDoubleByte = std::exchange(shifted_, false);
  if (columns_ == Columns::Bytes || size == 1) return size;
  if (columns_ == Columns::Width) return charset_ == Charset::Utf8 ? static_cast<std::size_t>(displayWidth(value)) : 2;
  shifted_ = columns_ == Columns::Host && (charset_ != Charset::Utf8 || isDoubleByteOnHost(value));
  return !shifted_ ? 1 : afterDoubleByte ? 2 : 4;
}

bool isShiftJisLead(char c) {
  return (byteOf(c) >= 0x81 && byteOf(c) <= 0x9F) || (byteOf(c) >= 0xE0 && byteOf(c) <= 0xFC);
}

std::string_view nameOf(Columns columns) {
  constexpr std::array<std::string_view, 5> kNames{"auto", "bytes", "characters", "width", "host"};
  return kNames.at(static_cast<std::size_t>(columns));
}

std::size_t characterSize(std::string_view text, Charset charset) {
  if (!isHigh(text.front()) || charset == Charset::SingleByte) return 1;
  if (charset == Charset::Utf8) return firstUtf8(text).size;
  const bool lead = charset == Charset::DoubleByte || isShiftJisLead(text.front());
  return lead && text.size() > 1 && byteOf(text[1]) >= 0x40 ? 2 : 1;
}

std::size_t columnsOf(std::string_view text, Charset charset, Columns columns) {
  if (columns == Columns::Bytes || charset == Charset::SingleByte) return text.size();
  Ruler ruler(charset, columns);
  std::size_t total = findFirst(text, 0, [](Block block) { return block < 0; });
  text.remove_prefix(total);
  while (!text.empty()) {
    const std::size_t size = characterSize(text, charset);
    total += ruler.add(size, valueIn(text.substr(0, size), charset));
    text.remove_prefix(size);
  }
  return total;
}

std::size_t fittingSize(std::string_view text, std::size_t room, Charset charset, Columns columns) {
  Ruler ruler(charset, columns);
  std::size_t at = findFirst(text.substr(0, room), 0, [](Block block) { return block < 0; });
  room -= at;
  while (at < text.size()) {
    const std::size_t size = characterSize(text.substr(at), charset);
    const std::size_t needed = ruler.add(size, valueIn(text.substr(at, size), charset));
    if (needed > room) break;
    room -= needed;
    at += size;
  }
  return at;
}

std::size_t findInvalidUtf8(std::string_view text) {
  if (!hasHighBytes(text) || isCommonUtf8(text)) return kNone;
  const auto high = [](Block block) { return block < 0; };
  for (std::size_t at = findFirst(text, 0, high); at < text.size();) {
    const Utf8Character character = firstUtf8(text.substr(at));
    if (character.value < 0) return at;
    at = findFirst(text, at + character.size, high);
  }
  return kNone;
}

std::string foldCase(std::string_view name) {
  if (!hasHighBytes(name) || findInvalidUtf8(name) != kNone) return upperCase(name);
  std::string folded;
  for (Utf8Character one{}; !name.empty(); name.remove_prefix(one.size))
    appendUtf8(folded, u_toupper((one = firstUtf8(name)).value));
  return folded;
}

void appendUtf8(std::string& text, char32_t character) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  std::size_t size = 0;
  U8_APPEND_UNSAFE(bytes, size, character);  // NOLINT: ICU's macro
  text.append(bytes.data(), size);
}

std::string printable(std::string_view text) {
  if (isPrintableAscii(text) && !contains(text, '\x7F')) return std::string(text);
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const Utf8Character character = firstUtf8(text);
    const bool control =
        character.value < 0x20 || (character.value >= 0x7F && character.value < 0xA0) || steersLayout(character.value);
    for (const char c : text.substr(0, character.size)) {
      if (control) {
        result += fmt::format("\\x{:02X}", byteOf(c));
      } else {
        result += c;
      }
    }
    text.remove_prefix(character.size);
  }
  return result;
}

}  // namespace cobfree

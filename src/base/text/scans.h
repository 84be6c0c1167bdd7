#pragma once

#include <array>
#include <string_view>

#include "base/text/ascii.h"
#include "base/text/block.h"

namespace cobfree {

// The scans that the other folders use. Each looks at a vector of bytes at a time.

/// The first offset from `start` on that holds no space, or the size of `text`.
inline std::size_t skipSpaces(std::string_view text, std::size_t start) {
  return findFirst(text, start, [](Block block) { return block != ' '; });
}

/// The same for what is no ASCII letter, digit, hyphen or underscore.
inline std::size_t skipAsciiWord(std::string_view text, std::size_t start) {
  return findFirst(text, start, [](Block bytes) {
    const Block lower = bytes | 0x20;
    return ~(((lower >= 'a') & (lower <= 'z')) | ((bytes >= '0') & (bytes <= '9')) | (bytes == '-') | (bytes == '_'));
  });
}

/// The first offset from `start` on that holds `c`, or the size of `text`. For a short way it is faster than a call.
inline std::size_t findNearby(std::string_view text, std::size_t start, char c) {
  return findFirst(text, start, [c](Block block) { return block == c; });
}

/// The same for a byte above 0x7F.
inline std::size_t findHighByte(std::string_view text, std::size_t start) {
  return findFirst(text, start, [](Block block) { return block < 0; });
}

/// The same for a control character, or one of the `kSigns` that a file format must escape.
template <char... kSigns>
std::size_t findControlOr(std::string_view text, std::size_t start) {
  return findFirst(text, start, [](Block block) { return (((block >= 0) & (block < ' ')) | ... | (block == kSigns)); });
}

/// The size of `text` without its trailing spaces.
inline std::size_t trimmedSize(std::string_view text) {
  std::size_t end = text.size();
  for (; end >= kBlockSize; end -= kBlockSize) {
    if (const std::uint32_t bits = bitsOf(loadBlock(text.data() + end - kBlockSize) != ' ')) {
      return end - kBlockSize + std::bit_width(bits);
    }
  }
  while (end > 0 && text[end - 1] == ' ') --end;
  return end;
}

inline bool isPrintableAscii(std::string_view text) {
  return findFirst(text, 0, [](Block block) { return block < ' '; }) == text.size();
}

/// The first `size` bytes of `text`, at most 16, as two values in which letter case does not count.
inline std::array<std::uint64_t, 2> loadSixteen(std::string_view text, std::size_t size) {
  constexpr Block kOffsets{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return std::bit_cast<std::array<std::uint64_t, 2>>((loadPadded(text, 0) | 0x20) &
                                                     (kOffsets < static_cast<signed char>(size)));
}

/// The first `size` of the eight bytes at `field`, without trailing spaces.
inline std::string_view trimmedField(const char* field, std::size_t size) {
  constexpr std::uint64_t kSpaces = 0x2020202020202020;
  const std::uint64_t text = (loadEight(field) ^ kSpaces) & bitsBelow(8 * size);
  return {field, static_cast<std::size_t>(std::bit_width(text) + 7) / 8};
}

/// How many of the bytes of `text` lie between `least` and `most`, both included.
std::size_t countBetween(std::string_view text, unsigned char least, unsigned char most);

std::size_t countLineEnds(std::string_view text);

inline bool hasHighBytes(std::string_view text) {
  constexpr std::size_t kStride = 8 * kBlockSize;
  Block all{};
  std::size_t at = 0;
  for (; at + kStride <= text.size(); at += kStride) {
    for (std::size_t part = 0; part < kStride; part += kBlockSize) all |= loadBlock(text.data() + at + part);
    if (bitsOf(all) != 0) return true;
  }
  for (; at + kBlockSize < text.size(); at += kBlockSize) all |= loadBlock(text.data() + at);
  return bitsOf(all | loadPadded(text, at)) != 0;
}

}  // namespace cobfree

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/text/ascii.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

// Scanning sixteen bytes at a time. The compiler's vector types make this SSE2 or NEON, whichever the baseline of
// the architecture has.

namespace cobfree {

/// Comparing a block with a character gives a block in which each byte is -1 or 0. Bytes above 0x7F are negative.
using Block = signed char __attribute__((vector_size(16)));
constexpr std::size_t kBlockSize = sizeof(Block);

inline Block loadBlock(const char* at) {
  Block block;
  std::memcpy(&block, at, kBlockSize);
  return block;
}

/// The block of `text` at `offset`, filled up with spaces.
inline Block loadPadded(std::string_view text, std::size_t offset) {
  if (offset + kBlockSize <= text.size()) [[likely]] {
    return loadBlock(text.data() + offset);
  }
  Block block = Block{} + ' ';
  if (offset < text.size()) std::memcpy(&block, text.data() + offset, text.size() - offset);
  return block;
}

/// Converts between a value and its bytes with the lowest first, in either direction.
inline std::uint64_t littleEndian(std::uint64_t value) {
  return std::endian::native == std::endian::little ? value : __builtin_bswap64(value);
}

/// Eight bytes as one value, the first lowest.
inline std::uint64_t loadEight(const char* at) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, at, sizeof bytes);
  return littleEndian(bytes);
}

/// One bit for each byte of a comparison's result, the first byte lowest.
inline std::uint32_t bitsOf(Block matches) {
#if defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(std::bit_cast<__m128i>(matches)));
#else
  // The product gathers the top bits of eight bytes in its highest byte.
  const auto gather = [](std::uint64_t half) {
    return static_cast<std::uint32_t>((littleEndian(half) & 0x8080808080808080) * 0x0002040810204081 >> 56);
  };
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(matches);
  return gather(halves[0]) | gather(halves[1]) << 8;
#endif
}

/// The first offset from `start` on at which `test` holds, or the size of `text`.
template <typename Test>
std::size_t findFirst(std::string_view text, std::size_t start, Test test) {
  for (; start + kBlockSize <= text.size(); start += kBlockSize) {
    if (const std::uint32_t bits = bitsOf(test(loadBlock(text.data() + start)))) {
      return start + static_cast<std::size_t>(std::countr_zero(bits));
    }
  }
  if (start >= text.size()) return text.size();
  // The last block overlaps the one before, where the text is long enough.
  const std::size_t last = text.size() < kBlockSize ? 0 : text.size() - kBlockSize;
  const std::uint32_t bits = bitsOf(test(loadPadded(text, last))) >> (start - last);
  return std::min(text.size(), start + static_cast<std::size_t>(std::countr_zero(bits)));
}

#if defined(__x86_64__)
using DoubleBlock = signed char __attribute__((vector_size(2 * kBlockSize)));

[[gnu::target("avx2")]] inline std::uint32_t bitsOf(const DoubleBlock& matches) {
  // <immintrin.h> has a name for this, but would add a second to every compilation.
  char __attribute__((vector_size(sizeof(DoubleBlock)))) bytes;
  std::memcpy(&bytes, &matches, sizeof bytes);
  return static_cast<std::uint32_t>(__builtin_ia32_pmovmskb256(bytes));
}

// Every processor with BMI2 has LZCNT.
template <typename Scan>
[[gnu::target("avx2,bmi,bmi2,lzcnt"), gnu::flatten]] auto scanWithAvx2(Scan scan) {
  return scan.template operator()<DoubleBlock>();
}
#endif

/// Calls the generic lambda `scan` with the widest vector type that this processor has. Only scans of many
/// lines go this way. `scan` must not pass vectors by value.
template <typename Scan>
auto withWidestVector(Scan scan) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
    return scanWithAvx2(scan);
#endif
  return scan.template operator()<Block>();
}

constexpr std::size_t kWindow = 64;

constexpr std::uint64_t bitsBelow(std::size_t count) {
  return count < kWindow ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
}

/// 64 bytes of a text, which is most of a line. Each test gives one bit for each of them.
template <typename Vector>
class Window {
 public:
  explicit Window(const char* text) : text_(text) {}

  /// `test` is given each vector and its address, and returns its bits.
  template <typename Test>
  [[nodiscard]] std::uint64_t where(Test test) const {
    std::uint64_t bits = 0;
    for (std::size_t at = 0; at < kWindow; at += sizeof(Vector)) {
      Vector bytes;
      std::memcpy(&bytes, text_ + at, sizeof(Vector));
      bits |= std::uint64_t{test(bytes, text_ + at)} << at;
    }
    return bits;
  }

  [[nodiscard]] std::uint64_t equalTo(signed char c) const {
    return where([c](const Vector& bytes, const char*) { return bitsOf(bytes == c); });
  }

  /// Bytes above 0x7F are negative.
  [[nodiscard]] std::uint64_t lessThan(signed char c) const {
    return where([c](const Vector& bytes, const char*) { return bitsOf(bytes < c); });
  }

 private:
  const char* text_;
};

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

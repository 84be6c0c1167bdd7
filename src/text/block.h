#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#if defined(__SSE2__)
#include <immintrin.h>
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

/// One bit for each byte of a comparison's result, the first byte lowest.
inline std::uint32_t bitsOf(Block matches) {
#if defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_epi8(std::bit_cast<__m128i>(matches)));
#else
  std::uint32_t bits = 0;
  for (unsigned i = 0; i < kBlockSize; ++i) bits |= (matches[i] < 0 ? 1U : 0U) << i;
  return bits;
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

/// The first offset from `start` on that holds no space, or the size of `text`.
inline std::size_t skipSpaces(std::string_view text, std::size_t start) {
  return findFirst(text, start, [](Block block) { return block != ' '; });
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

/// Converts between a value and its bytes with the lowest first, in either direction.
inline std::uint64_t littleEndian(std::uint64_t value) {
  return std::endian::native == std::endian::little ? value : __builtin_bswap64(value);
}

#if defined(__x86_64__)
using DoubleBlock = signed char __attribute__((vector_size(2 * kBlockSize)));

[[gnu::target("avx2")]] inline std::uint32_t bitsOf(const DoubleBlock& matches) {
  __m256i vector;
  std::memcpy(&vector, &matches, sizeof vector);
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(vector));
}

template <typename Scan>
[[gnu::target("avx2"), gnu::flatten]] auto scanWithAvx2(Scan scan) {
  return scan.template operator()<DoubleBlock>();
}
#endif

/// Calls the generic lambda `scan` with the widest vector type that this processor has. Only scans of a whole
/// member go this way. `scan` must not pass vectors by value.
template <typename Scan>
auto withWidestVector(Scan scan) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return scanWithAvx2(scan);
#endif
  return scan.template operator()<Block>();
}

inline std::size_t countLineEnds(std::string_view text) {
  constexpr std::size_t kMostBlocks = 127;
  std::size_t count = 0;
  while (text.size() >= kBlockSize) {
    Block counts{};
    for (std::size_t blocks = 0; blocks < kMostBlocks && text.size() >= kBlockSize;
         ++blocks, text.remove_prefix(kBlockSize))
      counts -= loadBlock(text.data()) == '\n';
    for (unsigned i = 0; i < kBlockSize; ++i) count += static_cast<unsigned char>(counts[i]);
  }
  return count + static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

inline bool hasHighBytes(std::string_view text) {
  Block all{};
  std::size_t at = 0;
  for (const char* const data = text.data(); at + 2 * kBlockSize <= text.size(); at += 2 * kBlockSize) {
    all |= loadBlock(data + at) | loadBlock(data + at + kBlockSize);
  }
  return bitsOf(all | loadPadded(text, at) | loadPadded(text, at + kBlockSize)) != 0;
}

}  // namespace cobfree

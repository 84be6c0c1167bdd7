#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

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

inline bool hasHighBytes(std::string_view text) {
  Block all{};
  std::size_t at = 0;
#pragma GCC unroll 4
  for (; at + kBlockSize <= text.size(); at += kBlockSize) all |= loadBlock(text.data() + at);
  return bitsOf(all | loadPadded(text, at)) != 0;
}

}  // namespace cobfree

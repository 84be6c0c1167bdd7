#include "base/text/scans.h"

namespace cobfree {

std::size_t countBetween(std::string_view text, unsigned char least, unsigned char most) {
  // Moved by 0x80, the bytes are in their order as signed values too.
  const auto moved = [](unsigned char byte) { return static_cast<signed char>(byte ^ 0x80U); };
  constexpr std::size_t kMostBlocks = 127;
  std::size_t count = 0;
  while (text.size() >= kBlockSize) {
    Block counts{};
    for (std::size_t blocks = 0; blocks < kMostBlocks && text.size() >= kBlockSize;
         ++blocks, text.remove_prefix(kBlockSize)) {
      const Block block = loadBlock(text.data()) ^ moved(0);
      counts -= (block >= moved(least)) & (block <= moved(most));
    }
    for (unsigned i = 0; i < kBlockSize; ++i) count += static_cast<unsigned char>(counts[i]);
  }
  return count + static_cast<std::size_t>(
                     std::ranges::count_if(text, [&](char c) { return byteOf(c) >= least && byteOf(c) <= most; }));
}

std::size_t countLineEnds(std::string_view text) {
  return withWidestVector([text]<typename Vector>() {
    std::size_t count = 0;
    std::size_t at = 0;
    for (; at + kWindow <= text.size(); at += kWindow)
      count += static_cast<std::size_t>(std::popcount(Window<Vector>(text.data() + at).equalTo('\n')));
    return count + static_cast<std::size_t>(std::ranges::count(text.substr(at), '\n'));
  });
}

}  // namespace cobfree

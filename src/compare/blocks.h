#pragma once

#include <array>
#include <vector>

#include "compare/alignment.h"

namespace cobfree {

/// A unit, division, section, paragraph or record up to the next, with the comments before its header.
struct NamedBlock {
  std::uint64_t name = 0;
  std::uint32_t first = 0;  ///< Rows.
  std::uint32_t header = 0;
};

/// The blocks of a version.
struct Blocks {
  const Version* version = nullptr;
  std::vector<NamedBlock> all = {};
};

/// A name means the same block in each of the three. A block whose name stands twice is a part of the one before it.
std::array<Blocks, 3> blocksOf(const std::array<const Version*, 3>& versions);

/// The rows of `base` and of `other`, in the order that `mover` has given their blocks; none for a version that needs
/// no change. A move is left out, and so will conflict, if `other` has moved the same blocks in another way, has
/// deleted one that moves, or has added one at a place where the move cuts.
std::array<std::vector<Span>, 2> followMoves(const Blocks& base, const Blocks& mover, const Blocks& other);

/// Pairs the blocks of one name, and then their rows. Blocks that have changed their order are one stretch.
std::vector<Stretch> alignByBlocks(const Blocks& from, const Blocks& to);

}  // namespace cobfree

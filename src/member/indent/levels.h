#pragma once

#include <vector>

#include "cobol/syntax/source.h"
#include "profile/settings.h"

namespace cobfree {

/// Lines that move together or stay together: a header, entry or sentence, with all that shares a line with it.
struct LayoutBlock {
  Span lines;
  NodeIndex node = 0;  ///< The first.
  std::uint32_t sentences = 0;
  bool certain = true;
};

/// Where the structure puts the lines of a member, whether or not they fit there.
struct Levels {
  std::vector<LayoutBlock> blocks;
  std::vector<int> shifts;  ///< For each line.
  std::vector<bool> movable;
  std::vector<bool> opensNode;  ///< Its first word begins a header, entry, statement or branch.
  std::vector<bool> isOn;       ///< No `cobfree: off` holds there, and the line is no such switch.
};

/// `base` is the indentation of the outermost level.
Levels levelsOf(const Source& source, const Settings& settings, unsigned base);

}  // namespace cobfree

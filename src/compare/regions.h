#pragma once

#include <array>
#include <vector>

#include "compare/alignment.h"
#include "compare/version_text.h"

namespace cobfree {

/// The three texts of a merge. The result gets the form of `frame`.
struct Trio {
  const Side& base;
  const Side& frame;
  const Side& other;
  /// The other side has the form of the base, so where it differs in blanks, line breaks or islands, somebody meant
  /// that.
  bool otherLayoutCounts = false;
  bool otherIslandsCount = false;  ///< They do even where its blanks and line breaks are only those of an upload.
  bool touchingConflicts = true;   ///< Edits of code on lines that touch, and not only those of one statement.
};

/// Rows of the base that a side has changed, with those that stand for them on each side.
struct Region {
  Span base;
  Span frame;
  Span other;
};

/// In order, and as small as they can be decided one by one: edits of code that may conflict share a region, and a
/// comment shares one only with an edit of its own line. `alignments` are those of the base's code with the frame's and
/// the other's.
std::vector<Region> regionsOf(const Trio& trio, const std::array<std::vector<Stretch>, 2>& alignments);

/// Whether two lines have the same format and indentation.
bool isLaidOutAlike(const Line& one, const Line& other);

}  // namespace cobfree

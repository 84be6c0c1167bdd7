#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compare/alignment.h"
#include "compare/merge.h"
#include "compare/version_text.h"

// New texts that are made of rows, and the check that they say what those did.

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

/// One row of a side.
struct SideRow {
  const Side* side = nullptr;
  std::size_t row = 0;

  [[nodiscard]] Excerpt excerpt() const { return {&side->version(), {row, row + 1}}; }
  [[nodiscard]] const Line& line() const { return side->version().firstLine(row); }
  [[nodiscard]] bool isOneLine() const { return side->version().rows()[row].lines.size() == 1; }
  [[nodiscard]] std::span<const AmendmentId> ids() const {
    return side->version().idsOf(side->version().linesOf({row, row + 1}));
  }
};

/// A line that neither side has as it is: the code of one, with what the other has done to its comment, its IDs, its
/// indentation or its letter case.
struct Blend {
  SideRow place;  ///< It is in the format of this row.
  bool hasCode = false;
  SideRow comment;
  std::optional<SideRow> ids;
  std::string text;
};

/// The row `code`, with all that `donor` has changed in `base` and `code` has not. With `indents`, that includes the
/// indentation. Null if both have changed the comment or the IDs, or if that does not fit on one line.
std::optional<Blend> blend(SideRow base, SideRow code, SideRow donor, bool indents);

/// A piece of the result of a merge.
struct Part {
  enum class Kind : std::uint8_t { Frame, Other, Blend, Conflict };

  Kind kind = Kind::Frame;
  Span frame;  ///< The rows that it is, or stands for.
  Span other = {};
  std::optional<Blend> blend = std::nullopt;
};

/// The whole result, in order. Code, comments and IDs each come from the side that changed them, and conflict only if
/// both did. Indentation and letter case conflict with nothing.
std::vector<Part> partsOf(const Trio& trio, const std::vector<Region>& regions);

/// The same, but every change of the other side is a conflict.
std::vector<Part> conflictsOf(const Trio& trio, const std::vector<Region>& regions);

// Two edits on different lines may still undo each other. These checks ask the structure of a merge's result whether it
// keeps what each side meant. The three texts are the base, ours and theirs. Each gives its doubt, or an empty text.

/// What a text declares and uses. All names are in upper case.
struct ProgramNames {
  std::map<std::string, std::size_t> declarations;  ///< How often each stands, with the names of what it lies in.
  std::set<std::string> declared;
  std::set<std::string> used;
  std::map<std::string, std::vector<std::string>> ranges;  ///< The procedures that each `A THRU B` runs.
};

ProgramNames namesOf(const Source& source);

/// A name that is declared twice or no more, or a PERFORM THRU that reaches other code than where it was written.
std::string whyNamesClash(const std::array<ProgramNames, 3>& texts, const ProgramNames& result);

/// A statement that runs under other conditions than the two edits give it, or that a NEXT SENTENCE newly skips or
/// reaches. All four must have their paragraphs in the same order.
std::string whyScopesClash(const std::array<const Source*, 3>& texts, const Source& result);

struct Markers {
  std::array<std::string, 2> labels;  ///< Of ours and theirs.
  std::size_t size = kUsualMarkerSize;
  bool frameIsOurs = true;
};

/// The bytes of `parts`, stored as `frame` is. Null after an error.
std::optional<Bytes> assemble(const Side& frame, const Side& other, const std::vector<Part>& parts,
                              const Markers& markers, const Neighbours& books, Diagnostics& diagnostics);

/// Why `result` is not what `parts` say, none of which is a conflict; empty if it is.
std::string whyNotAssembled(const Side& frame, const Side& other, const std::vector<Part>& parts, const Side& result);

/// The `rows` of `side`, one range after another. Null if they would mean something else so.
std::optional<Bytes> reordered(const Side& side, const std::vector<Span>& rows);

/// `side` with each of these COPY or INCLUDE statements in a fixed island. Null if that cannot be written.
std::optional<Bytes> withIslands(const Side& side, const std::vector<const Statement*>& statements);

}  // namespace cobfree

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "compare/version.h"

namespace cobfree {

/// Places at which two sequences agree.
struct Match {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t size = 0;
};

/// The keys that stand once on each side: as many as keep their order.
std::vector<Match> uniqueMatches(std::span<const std::uint64_t> from, std::span<const std::uint64_t> to);

/// What stays when `from` is made `to` by the fewest insertions, deletions and replacements. It looks ahead a few
/// thousand keys, or a few hundred edits, so its time is linear.
std::vector<Match> matchesByFewestEdits(std::span<const std::uint64_t> from, std::span<const std::uint64_t> to);

/// Rows of one version, and those that stand for them in another.
struct Stretch {
  enum class Kind : std::uint8_t {
    Same,    ///< One for one.
    Relaid,  ///< They say the same as a whole, with other blanks or line breaks.
    Edited,
    Moved,  ///< They hold paragraphs or records in another order, and count as one edit.
  };

  Span from;
  Span to;
  Kind kind = Kind::Same;

  [[nodiscard]] bool isEdit() const { return kind >= Kind::Edited; }
};

/// Covers all rows of both, in order. It anchors on rows that stand once on each side, as patience diff does, and takes
/// the fewest edits where there are none. Its time is about linear. The stretches `given`, which may be empty, are
/// known beforehand.
std::vector<Stretch> align(const Version& from, const Version& to, std::span<const Stretch> given = {});

/// How many rows of both sides are edited.
std::size_t editedRows(const std::vector<Stretch>& alignment);

/// Where each line of one version of a member is in another. Lines count from 1.
class LineMap {
 public:
  LineMap(const Version& before, const Version& after);

  /// The line in which the text of each line starts; for a line whose text is gone, the next.
  [[nodiscard]] const std::vector<std::size_t>& targets() const { return targets_; }
  /// The first line with this sequence number: in columns 1-6 or an IBM i prefix, else after the margin.
  [[nodiscard]] std::optional<std::size_t> lineNumbered(std::string_view number) const;

 private:
  std::vector<std::size_t> targets_;
  std::unordered_map<std::string, std::size_t> numbered_;
};

}  // namespace cobfree

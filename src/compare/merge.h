#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "member/member.h"

namespace cobfree {

constexpr std::size_t kUsualMarkerSize = 7;

/// The first line of `bytes` that is a conflict marker, from 1. It is 0 if they have no more markers than `before`.
std::size_t findMarker(std::string_view bytes, std::string_view before = {});

/// The lines of both sides between one set of markers.
struct ConflictPlace {
  std::string ours = {};
  std::string theirs = {};
};

std::vector<ConflictPlace> conflictsIn(std::string_view text);

/// `bytes` with one directive in the place of each conflict. After a criss-cross merge, git's base has the conflicts of
/// two ancestors, which both sides have settled since.
std::string withoutConflicts(std::string_view bytes);

struct MergeInput {
  enum class OnConflict : std::uint8_t { Mark, TakeOurs, TakeTheirs };

  std::optional<std::string_view> base;  ///< Without one, every difference is a conflict.
  std::string_view ours;
  std::string_view theirs;
  std::array<std::string, 2> labels = {};  ///< Of ours and theirs, in conflict markers.
  std::size_t markerSize = kUsualMarkerSize;
  OnConflict onConflict = OnConflict::Mark;
  bool touchingConflicts = true;  ///< Edits of code on lines that touch, and not only those of one statement.
  bool byLines = false;           ///< They are merged as any text file is, whatever they hold.
  bool theirsIsResult = false;    ///< Of a conversion, whose mistakes are the host's own.
  /// The profile that the base and ours were written for, if that had another target. They are then written anew.
  const Settings* earlier = nullptr;
  bool theirLayoutCounts = true;  ///< False if theirs is the base as it has come back from the host's cards.
};

struct Merged {
  std::optional<Bytes> bytes;          ///< Null after an error.
  std::vector<std::size_t> conflicts;  ///< The line of each in ours, from 1. Those that were decided count too.
  /// The errors in the base, in ours and in theirs. Those of the result count as ours.
  std::array<Diagnostics, 3> errors = {};
  bool readable = true;  ///< False if an error is one of a side, and not of the result.
  bool inDoubt = false;  ///< The error is that the edits, put together, may not mean what each side meant.
};

/// Merges by what the three texts say. If one side changed the member's form, the result has that form. A result
/// without markers has been read back, and found to be the base with the edits of both. `books` is asked about new
/// COPYs.
Merged merge(const MergeInput& input, const Member& member, const Neighbours& books);

/// For texts whose merge has failed: each change of theirs is a conflict.
Merged markChanges(const MergeInput& input, const Member& member, const Neighbours& books);

}  // namespace cobfree

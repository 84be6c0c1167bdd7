#pragma once

#include <span>
#include <string>
#include <vector>

#include "cobol/syntax/source.h"
#include "profile/settings.h"

namespace cobfree {

/// A place where the indentation contradicts the structure.
struct MisleadingPlace {
  enum class Kind : std::uint8_t {
    AfterPeriod,   ///< A statement is indented as part of a scope that a period has ended.
    AfterJump,     ///< The same, but the scope holds a GO TO or its like, so the statement may not be reached.
    UnderAnother,  ///< An ELSE, a WHEN or a phrase stands under another statement than its own.
    StillIn,       ///< A statement returns to the level of one that still governs it.
    StillInElse,
  };

  Kind kind = Kind::AfterPeriod;
  Token word;                   ///< The first of the line that misleads.
  Token condition;              ///< The verb of the scope.
  std::uint32_t otherLine = 0;  ///< That of the period, or of the statement that the branch stands under.
  Span lines;                   ///< The sentences that show it.
};

/// One place for each cause, in the order of the text, in sentences whose structure is certain. For a layout that is
/// only planned, `shifts` say how far each line goes, and `moved` which lines lose their tabs.
std::vector<MisleadingPlace> findMisleading(const Source& source, std::span<const int> shifts = {},
                                            const std::vector<bool>& moved = {});

/// A note that says what really happens.
Diagnostic describeMisleading(const Source& source, const MisleadingPlace& place);

/// Whether the member is in free form, so that its lines in any other form are islands.
bool hasFreeLines(const Source& source);

/// How many sentences there are, and why some of them stay as they are.
struct SentenceCounts {
  std::size_t all = 0;
  std::size_t doubtful = 0;  ///< Their structure is not certain.
  std::size_t tooWide = 0;
  std::size_t misleading = 0;  ///< They mislead, or would if their neighbours alone were moved.

  SentenceCounts& operator+=(const SentenceCounts& other);
};

/// A member's layout, as the rules of docs/formatting.md want it.
struct Tidying {
  std::vector<std::string> lines;  ///< The new text of each line; empty for one that stays.
  std::vector<Span> joined;        ///< Lines of which the first stands for all.
  std::vector<MisleadingPlace> misleading;
  SentenceCounts sentences;

  [[nodiscard]] bool changesNothing() const { return std::ranges::all_of(lines, &std::string::empty); }
};

Tidying tidy(const Source& source, const Settings& settings, KeywordCase keywords);

}  // namespace cobfree

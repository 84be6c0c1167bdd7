#pragma once

#include <span>
#include <vector>

#include "cobol/syntax/source.h"

namespace cobfree {

/// A place where the indentation contradicts the structure.
struct MisleadingPlace {
  enum class Kind : std::uint8_t {
    AfterPeriod,     ///< A statement is indented as part of an IF that a period has ended.
    AfterJump,       ///< The same, but the IF holds a GO TO or its like, so the statement may not be reached.
    UnderAnotherIf,  ///< An ELSE stands under another IF than its own.
    StillInIf,       ///< A statement returns to the level of an IF that still governs it.
    StillInElse,
  };

  Kind kind = Kind::AfterPeriod;
  Token word;                   ///< The first of the line that misleads.
  Token condition;              ///< The IF.
  std::uint32_t otherLine = 0;  ///< That of the period, or of the IF that the ELSE stands under.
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

}  // namespace cobfree

#pragma once

#include "profile/settings.h"
#include "reading/margins.h"

namespace cobfree {

/// A member under one reading, as the flaw finders see it.
struct Exhibit {
  const Source& source;
  const Settings& settings;
  Names& names;
  const Outside& outside;
  bool isUsual = true;
};

/// A flaw is something that no compiler takes and that a wrong reading brings about. A finder adds an error for one
/// that comes from the layout, and a warning for one that may be the member's own mistake.
using FlawFinder = void(const Exhibit& exhibit, Diagnostics& flaws);

FlawFinder findCodeInSequenceArea;
FlawFinder findCutWords;
FlawFinder findLostOperands;
FlawFinder findIndicatorsPushedByTabs;
FlawFinder findTextPushedByTabs;
FlawFinder findCardsReadAsCode;
FlawFinder findUnpaddedLiterals;
FlawFinder findMiscountedColumns;
FlawFinder findHeadersInEntries;
FlawFinder findEntriesReadAsCode;
FlawFinder findTextBeforeProgram;
FlawFinder findBars;
FlawFinder findBrokenSentences;

/// Calls every finder.
FlawFinder findFlaws;

/// The line before `joint`, if it ends in an open literal that is filled with blanks up to the margin; else null.
const Line* paddedLineBefore(const Source& source, const Joint& joint);

/// `text` in backquotes, fit for a message.
std::string cited(const Source& source, std::string_view text);

}  // namespace cobfree

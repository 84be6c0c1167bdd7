#pragma once

#include <optional>
#include <string>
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

/// How the blanks of one line change.
struct LineSpacing {
  /// The blanks before a word inside the line.
  struct Gap {
    Span now;  ///< In its code.
    std::size_t size = 0;
  };

  int shift = 0;               ///< Of its first word, in columns.
  std::vector<Gap> gaps = {};  ///< From left to right.
  int commentGap = 0;          ///< The blanks before its comment, if that stands in a column; else 0.
};

/// Whether line `index` can be stored anew from its text without a loss.
bool canBeRewritten(const Source& source, std::size_t index);

/// Whether the blanks of line `index` are only layout. They are not in a continued literal or before a debugging mark,
/// nor where text past the margin might be code.
bool isRespaceable(const Source& source, std::size_t index);

bool hasTab(const Source& source, std::size_t index);

/// How many more columns the line could have before its margin, or before the limits of free form.
int columnsToSpare(const Source& source, const Line& line, const Settings& settings);

/// Whether the compiler would take a character of this free-form line for an indicator.
bool wouldBeMisread(std::string_view text, const CompilerTraits& compiler);

/// `line` with `spacing`, its prefix and its margins. A comment that stands apart keeps its column, as long as there
/// is room. Null if the line would not fit, or if the compiler would misread it. With `keepsToCard`, it must end by
/// column 72 before and after.
std::optional<std::string> respaced(const Source& source, const Line& line, bool isLast, const LineSpacing& spacing,
                                    const Settings& settings, bool keepsToCard);

/// Each line whose reserved words do not have the case `wanted`, with its prefix and with that case; empty for the
/// others. Only letters change, so all offsets hold.
std::vector<std::string> recasedLines(const Source& source, KeywordCase wanted);

/// The case that most reserved words of `source` have.
KeywordCase keywordCaseOf(const Source& source);

/// Gives each block of comment lines in free form the indentation of the code below it. A line that goes on with the
/// comment at the end of the line above stays under that. `lines` has the new text of each line, and is empty for one
/// that stays.
void indentComments(const Source& source, const Levels& levels, const Settings& settings,
                    std::vector<std::string>& lines);

/// `layout.width`: puts each entry or statement that only a card's margin has broken onto its first line. `lines` has
/// the new text of each line, and is empty for one that stays. Returns the lines that became one.
std::vector<Span> joinLines(const Source& source, const Levels& levels, const Settings& settings,
                            std::vector<std::string>& lines);

}  // namespace cobfree

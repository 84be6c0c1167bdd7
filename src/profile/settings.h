#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cobol/lines/source_lines.h"

namespace cobfree {

enum class Direction : std::uint8_t { ToFree, ToFixed, ToDual };
constexpr std::string_view nameOf(Direction direction) {
  return direction == Direction::ToFree ? "free" : direction == Direction::ToFixed ? "fixed" : "dual";
}

enum class IdStyle : std::uint8_t { Inline, Keep, Drop };
enum class DirectiveStyle : std::uint8_t { Standard, Set, None };
enum class ContinuationStyle : std::uint8_t { Join, Floating, Concatenate };
enum class DebuggingStyle : std::uint8_t { Floating, Conditional, Comment, Column1 };
enum class ExecBlocks : std::uint8_t { Dual, Free, Fixed };
enum class NumberingStyle : std::uint8_t { Keep, Renumber, Strip };
enum class PageEjectStyle : std::uint8_t { Comment, Directive };
enum class WhenLayout : std::uint8_t { Indented, Level };

enum class KeywordCase : std::uint8_t { Keep, Lower, Upper };

/// How `format` lays code out.
struct LayoutOptions {
  unsigned indent = 4;
  std::optional<unsigned> pictureColumn;
  bool keepsPictures = false;
  WhenLayout when = WhenLayout::Indented;
  unsigned width = 0;  ///< 0: no lines are joined.
  KeywordCase keywords = KeywordCase::Keep;
  bool keepsMisleading = true;  ///< No key sets it.
};

/// What the compiler of the result can and cannot take.
struct CompilerTraits {
  unsigned maxLineBytes = 0;     ///< 0: no limit.
  unsigned cardLength = 0;       ///< The same.
  unsigned maxLiteralBytes = 0;  ///< The same.
  bool dropsDollarLines = false;
  std::vector<std::string> column1Indicators;
  bool floatingContinuation = true;
  bool floatingIsConcatenation = false;
  bool commentAfterContinuation = false;
  bool floatingDebugging = true;
  bool directivesInCopy = true;
  bool concatenation = true;
  bool countsHostBytes = false;
  bool continuesDoubleByte = true;
  bool continuesAfterCopy = true;
  bool dropsFinalComma = false;
  bool commentInDebuggingMode = true;
  bool directiveBeforeControl = true;
  bool optionCards = false;
  bool listingStatements = false;
  bool checksAreas = false;
  bool shortNames = false;
  bool formatEndsWithCopybook = true;
  bool dialectResetsFormat = false;
  bool islands = true;
  bool freeDebuggingMode = true;
  std::vector<std::string> wholeLiteralAfter;
  std::vector<std::string> arguments;

  [[nodiscard]] std::size_t byteLimit() const { return maxLineBytes == 0 ? SIZE_MAX : maxLineBytes; }
  [[nodiscard]] std::size_t cardLimit() const { return cardLength == 0 ? SIZE_MAX : cardLength; }
};

/// Whether the compiler would take the start of the free-form `line` for an indicator.
inline bool isIndicatorInColumn1(std::string_view line, const CompilerTraits& compiler) {
  return std::ranges::any_of(compiler.column1Indicators, [&](const std::string& indicator) {
    return !indicator.empty() && !line.empty() && upper(line.front()) == upper(indicator.front()) &&
           (startsIgnoringCase(line, indicator) || equalsIgnoringCase(line, trimRight(indicator)));
  });
}

/// The checked values of a profile, as they apply to one member. docs/profiles.md describes each.
struct Settings {
  GlobSet include;
  GlobSet exclude;
  GlobSet freeCopybooks;
  GlobSet vendorCopybooks;
  std::vector<std::string> copyFolders;
  TextOptions text;
  FormatOptions format;
  IdStyle idStyle = IdStyle::Inline;

  DirectiveStyle directive = DirectiveStyle::Standard;
  unsigned startingColumn = 1;
  unsigned indent = 0;
  unsigned maxLine = kLongestFreeLine;
  ContinuationStyle continuation = ContinuationStyle::Join;
  DebuggingStyle debugging = DebuggingStyle::Floating;
  std::string debuggingName;
  PageEjectStyle pageEject = PageEjectStyle::Comment;
  Newline newline = Newline::Keep;
  bool dualForm = false;
  ExecBlocks execBlocks = ExecBlocks::Dual;
  bool sequenceNumbers = false;
  NumberingStyle numbering = NumberingStyle::Keep;
  AmendmentId::Field numberingField = AmendmentId::Field::Left;
  bool tidy = false;
  bool fitsBytesToo = false;  ///< New cards fit the margin in bytes, whatever else is counted. No key sets it.
  LayoutOptions layout;
  CompilerTraits compiler;

  /// Whether a debugging line stays one, which WITH DEBUGGING MODE switches on.
  [[nodiscard]] bool keepsDebuggingLines() const {
    return debugging == DebuggingStyle::Floating || debugging == DebuggingStyle::Column1;
  }
  /// Whether the cards of the way back get new numbers.
  [[nodiscard]] bool numbersCards() const {
    return numbering == NumberingStyle::Renumber || (sequenceNumbers && numbering == NumberingStyle::Keep);
  }

  /// The margin of fixed form to the compiler of the result.
  [[nodiscard]] unsigned islandMargin() const { return format.rightMargin.value_or(kStandardMargin); }

  /// What a column of the result counts; `Auto` is what `storageOfResult` makes of it.
  [[nodiscard]] Columns resultColumns() const { return compiler.countsHostBytes ? Columns::Host : text.columns; }

  /// Every key with its value. Equal texts mean equal results.
  std::string canonical;
  /// A profile with the values that are not the default, but for those that may name folders of one machine.
  std::string portable;
  /// Those of them that say how a result is written.
  std::string target;
};

}  // namespace cobfree

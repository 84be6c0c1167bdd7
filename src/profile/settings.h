#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "format/reference_format.h"
#include "text/text.h"

namespace cobfree {

enum class Direction : std::uint8_t { ToFree, ToFixed };
enum class IdStyle : std::uint8_t { Inline, Keep, Drop };
enum class DirectiveStyle : std::uint8_t { Standard, Set, None };
enum class ContinuationStyle : std::uint8_t { Join, Floating, Concatenate };
enum class DebuggingStyle : std::uint8_t { Floating, Conditional, Comment };
enum class PageEjectStyle : std::uint8_t { Comment, Directive };

/// What the compiler of the result can and cannot take.
struct CompilerTraits {
  unsigned maxLineBytes = 0;  ///< 0: no limit.
  bool dropsDollarLines = false;
  std::vector<std::string> column1Indicators;
  bool floatingContinuation = true;
  bool floatingIsConcatenation = false;
  bool commentAfterContinuation = false;
  bool floatingDebugging = true;
  bool directivesInCopy = true;
  std::vector<std::string> wholeLiteralAfter;
  std::vector<std::string> arguments;

  [[nodiscard]] std::size_t byteLimit() const { return maxLineBytes == 0 ? SIZE_MAX : maxLineBytes; }
};

/// The checked values of a profile, as they apply to one member. docs/profiles.md describes each.
struct Settings {
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  std::vector<std::string> freeCopybooks;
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
  bool sequenceNumbers = false;
  CompilerTraits compiler;

  /// Every key with its value. Equal texts mean equal results.
  std::string canonical;
};

}  // namespace cobfree

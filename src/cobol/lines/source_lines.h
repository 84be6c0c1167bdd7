#pragma once

#include <span>
#include <string>
#include <vector>

#include "cobol/lines/line.h"

namespace cobfree {

/// The place in a logical line at which the text of a continuation line starts.
struct Joint {
  std::uint32_t offset = 0;  ///< In the logical line.
  std::uint32_t line = 0;
  std::uint32_t lineOffset = 0;
  bool inLiteral = false;
};

struct AmendmentId {
  enum class Field : std::uint8_t { Left, Right };

  std::string_view text;  ///< With the leading spaces that it had in its field.
  std::uint32_t line = 0;
  Field field = Field::Left;
};

constexpr std::size_t kMostLines = 16'000'000;
constexpr std::string_view kTooManyLines = "the member has more than 16 million lines";

/// A member as classified lines. Lines are numbered from 0 here, and from 1 in messages.
struct SourceLines {
  struct Joined {
    Span text;    ///< In `joinedText`.
    Span joints;  ///< In `joints`.
  };

  Text text;
  std::vector<Line> lines;
  std::vector<AmendmentId> ids;    ///< In the order of their lines.
  std::string_view commonestDate;  ///< Of those that IBM i puts before the lines. It is an ID of the first that has it.
  std::size_t numbersDropped = 0;
  std::size_t numbersKept = 0;  ///< In a result on cards: those of its original that it still has.
  std::size_t idsDropped = 0;   ///< Tags that are no numbering, and that the profile does not keep.
  Reading reading;
  bool complete = false;  ///< The reader did not give up.

  Bytes joinedText;
  std::vector<Joined> joined;
  std::vector<Joint> joints;
  std::vector<Bytes> patchedLines;  ///< Copies of the lines that had odd spaces.

  /// The logical line that `line` starts, without leading spaces.
  [[nodiscard]] std::string_view logicalText(const Line& line) const {
    if (line.joined == 0) return line.codeText();
    const Span span = joined[line.joined - 1].text;
    return {joinedText.view().data() + span.begin, span.size()};
  }
  [[nodiscard]] std::span<const Joint> jointsOf(const Line& line) const {
    if (line.joined == 0) return {};
    const Span span = joined[line.joined - 1].joints;
    return std::span(joints).subspan(span.begin, span.size());
  }
  /// How many bytes after the logical line that `line` starts are a part of the same text.
  [[nodiscard]] std::size_t bytesAfter(const Line& line) const {
    if (line.joined != 0 || line.patched) return 0;
    return text.chars.size() - static_cast<std::size_t>(line.data - text.chars.data()) - line.code.end;
  }

  /// The last physical line of the logical line that line `index` starts.
  [[nodiscard]] std::size_t lastLineOf(std::size_t index) const {
    const std::span<const Joint> parts = jointsOf(lines[index]);
    return parts.empty() ? index : parts.back().line;
  }

  /// The place of byte `offset` of physical line `index`.
  [[nodiscard]] Location locate(std::size_t index, std::size_t offset) const;
  /// The place of byte `offset` of the logical line that line `index` starts.
  [[nodiscard]] Location locateLogical(std::size_t index, std::size_t offset) const;
  /// The place where the text of line `index` starts.
  [[nodiscard]] Location locate(std::size_t index) const;
  /// The last line before line `index` that starts a logical line; null if there is none.
  [[nodiscard]] const Line* codeBefore(std::size_t index) const;
  /// The line whose text `joint` continues.
  [[nodiscard]] const Line& lineBefore(const Joint& joint) const;
  /// The IDs of the lines `first` to `last`.
  [[nodiscard]] std::span<const AmendmentId> idsOf(std::size_t first, std::size_t last) const;
  /// Whether byte `offset` of line `index` lies inside a literal.
  [[nodiscard]] bool inLiteral(std::size_t index, std::size_t offset) const;
  /// Whether a SOURCE directive comes before any other text.
  [[nodiscard]] bool declaresFormat() const;
};

/// The standard's logical conversion, one logical line a line.
std::string logicalConversion(const SourceLines& source);

}  // namespace cobfree

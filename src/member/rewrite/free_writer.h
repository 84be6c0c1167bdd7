#pragma once

#include <span>
#include <string>

#include "member/rewrite/output.h"

namespace cobfree {

/// Writes single lines of free form, within the target's limits and clear of its traps.
class FreeWriter {
 public:
  using Ids = std::span<const AmendmentId>;

  /// For a text that is only shown, and should look alike whatever form it came from.
  struct Look {
    bool compact;          ///< One blank stands before an inline comment and after its indicator.
    std::size_t unindent;  ///< The columns that `target.indent` has added to free-form lines.
  };

  FreeWriter(const Source& source, const Settings& settings, Output& output, Look look = {false, 0});

  struct Code {
    std::size_t indent = 0;
    std::string_view text;
    bool debugging = false;  ///< It gets `>>D`, or a `D` in column 1.
    bool directive = false;
    bool takesComment = true;
    bool needsComment = false;  ///< Its final comma counts only if something follows it.
  };

  /// A line of program text, with the inline comment of `commented`, if any, and `ids`. What does not fit follows on
  /// comment lines.
  void addCode(const Code& code, const Line* commented, Ids ids);
  /// One such line for the source's `lines`, with the IDs of all its parts. Their comments follow it in order; the
  /// first stays on the line if it was an inline comment.
  void addGroup(const Code& code, Span lines);

  /// The debugging line `index` as a marked comment.
  void addAsComment(std::size_t index);

  /// Line `index`, which has no program text: a comment, its IDs alone, or a blank line.
  void addRemark(std::size_t index, bool allowPageDirective = false);

  /// The indentation of byte `offset` of `line`.
  [[nodiscard]] std::size_t indentOf(const Line& line, std::size_t offset) const {
    return offset - std::min<std::size_t>(offset, line.area.begin + (line.format.isFree() ? look_.unindent : 0));
  }

  /// A line of program text with its own indentation, if that needs no further thought; else false.
  bool addShifted(std::string_view text) {
    const std::size_t before = margin_ + settings_.indent;
    const bool dollar =
        before <= kSequenceWidth && before + text.size() > kSequenceWidth && text[kSequenceWidth - before] == '$';
    const bool inColumn1 = before == 0 && text.front() != ' ' && isIndicatorInColumn1(text, settings_.compiler);
    if (dollar || inColumn1 || before + text.size() >= surelyFits_) return false;
    text_.append(before, ' ');
    output_.addLine(text);
    return true;
  }
  /// The directive that starts free form, in a column where fixed form takes it.
  void addFreeDirective();
  void addDirective(std::string_view text);

 private:
  /// With the blanks that give the code after it this `indent`.
  void addDebuggingMark(std::size_t indent);
  /// The comment of `line` on a line of its own; `ids` alone if it has none.
  void addComment(const Line& line, Ids ids, bool allowPageDirective = false);
  void addComment(std::size_t indent, std::string_view text, CommentKind kind, Ids ids);
  Ids begin(std::size_t indent, Ids ids);
  void addMarks(Ids ids);
  [[nodiscard]] bool fits(std::size_t more = 0) const;
  [[nodiscard]] std::size_t fittingPart(std::string_view text, std::size_t reserved) const;
  void dodgeTraps(bool code);

  const Source& source_;
  const Settings& settings_;
  Look look_;
  Output& output_;
  Bytes& text_;
  Charset charset_;
  std::size_t margin_;  ///< The columns left of the starting column.
  std::size_t textStart_ = 0;
  std::size_t surelyFits_;
};

}  // namespace cobfree

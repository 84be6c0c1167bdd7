#pragma once

#include <span>
#include <string>

#include "rewrite/output.h"

namespace cobfree {

/// Writes single lines of free form, within the target's limits and clear of its traps.
class FreeLines {
 public:
  using Ids = std::span<const AmendmentId>;

  FreeLines(const Source& source, const Settings& settings, Output& output);

  struct Code {
    std::size_t indent = 0;
    std::string_view text;
    bool debugging = false;  ///< It gets `>>D`.
    bool directive = false;
    bool takesComment = true;
    bool needsComment = false;  ///< Its final comma counts only if something follows it.
  };

  /// A line of program text, with the inline comment of `commented`, if any, and `ids`. What does not fit follows on
  /// comment lines.
  void addCode(const Code& code, const Line* commented, Ids ids);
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
  /// The comment of `line` on a line of its own; `ids` alone if it has none.
  void addComment(const Line& line, Ids ids, bool allowPageDirective = false);
  void addComment(std::size_t indent, std::string_view text, CommentKind kind, Ids ids);
  /// The directive that starts free form, in a column where fixed form takes it.
  void addFreeDirective();
  void addDirective(std::string_view text);

 private:
  Ids begin(std::size_t indent, Ids ids);
  void addMarks(Ids ids);
  [[nodiscard]] bool fits(std::size_t more = 0) const;
  [[nodiscard]] std::size_t fittingPart(std::string_view text, std::size_t reserved) const;
  void dodgeTraps(bool code);

  const Settings& settings_;
  Output& output_;
  Bytes& text_;
  Charset charset_;
  std::size_t margin_;  ///< The columns left of the starting column.
  std::size_t textStart_ = 0;
  std::size_t surelyFits_;
};

}  // namespace cobfree

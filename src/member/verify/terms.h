#pragma once

#include <optional>
#include <set>

#include "cobol/syntax/queries.h"
#include "profile/settings.h"

namespace cobfree {

/// What the text of a line is to the compiler of a profile.
enum class LineRole : std::uint8_t {
  None,  ///< It has none, continues another line, or only encloses the profile's debugging lines.
  Live,
  Debugging,
  Comment,  ///< A debugging line that the profile makes a comment.
};

class Terms;

/// One thing that a member says: a word, a sign, a literal with all its pieces, a directive, or a comma that is more
/// than a blank. A comment of SQL may be broken anywhere, so each of its characters is one.
struct Term {
  const Terms* of = nullptr;
  Token token;  ///< For a part of a token, that part.
  std::size_t index = 0;
  bool debugging = false;
  bool bonded = false;  ///< It touches the token before, and a blank between them would mean something else.
  JoinedLiteral literal = {};

  [[nodiscard]] std::string_view text() const;
};

/// What a member says. `verify`, `diff` and `merge` all compare these, and nothing else, for its code.
class Terms {
 public:
  /// Both must outlive it.
  Terms(const Source& source, const Settings& settings);

  [[nodiscard]] const Source& source() const { return *source_; }
  [[nodiscard]] const Settings& settings() const { return *settings_; }

  [[nodiscard]] LineRole roleOf(std::size_t index) const {
    const Line& line = source_->lines[index];
    if (line.kind == LineKind::Code && !line.debugging && conditionals_.empty()) [[likely]]
      return LineRole::Live;
    return line.kind == LineKind::Code || isDirectiveLine(line) ? oddRoleOf(index) : LineRole::None;
  }

  /// In the conditional style, `>>IF name IS DEFINED` and the `>>END-IF` right after it enclose debugging lines. These
  /// are the lines of the two directives if line `index` is one of them or lies between them; else null.
  [[nodiscard]] const Span* conditionalAround(std::size_t index) const;

  /// All that the terms of a logical line depend on besides its text and role: whether its final comma may be one.
  [[nodiscard]] bool finalCommaMayCount(std::size_t index) const;

  /// Gives the terms of the logical lines that begin in a range, in order.
  class Reader {
   public:
    Reader(const Terms& terms, Span lines);
    std::optional<Term> next();

   private:
    [[nodiscard]] std::size_t wordAfter(std::size_t at) const;
    Term takePart();

    const Terms* terms_;
    std::span<const Token> tokens_;
    std::size_t at_ = 0;
    std::size_t end_ = 0;
    std::optional<Term> parted_;  ///< What is left of a token that is several terms.
  };

  // These are worked out when they are first asked for.

  /// With `allItems`, another member may publish any of its items. That must be the same in each call.
  [[nodiscard]] bool leavesProgram(const Term& term, bool allItems) const;
  /// Whether token `index` is a reserved word whose letter case the profile sets, so that it is no edit.
  [[nodiscard]] bool hasSetCase(std::size_t index) const;
  [[nodiscard]] LiteralContext& literalContext() const { return context_; }

 private:
  [[nodiscard]] LineRole oddRoleOf(std::size_t index) const;
  [[nodiscard]] bool isCompiled(const Token& token) const;
  [[nodiscard]] bool isDropped(const Token& comma) const;
  [[nodiscard]] bool separatorCounts(std::size_t at) const;
  [[nodiscard]] bool commaTellsOperand(std::size_t at) const;
  [[nodiscard]] bool mayHaveDecimalComma() const;

  const Source* source_;
  const Settings* settings_;
  std::vector<Span> conditionals_;
  mutable LiteralContext context_;
  mutable std::optional<std::set<std::size_t>> outsideNames_;
  mutable std::optional<std::vector<bool>> keywords_;
  mutable std::optional<bool> decimalComma_;
};

/// Whether two directives have the same words.
bool isSameDirective(std::string_view one, std::string_view other, bool anyCase = true);

}  // namespace cobfree

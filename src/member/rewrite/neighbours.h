#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "cobol/lines/reference_format.h"

namespace cobfree {

/// What the rest of the portfolio says about one member. A book is a member that a COPY names, and its callers are the
/// members with that COPY.
class Neighbours {
 public:
  enum class Question : std::uint8_t {
    BookIsConverted,         ///< Free form can copy every member of that name after this run, and one is no program.
    BookMayReplace,          ///< It, or a book that it copies, is unknown or has a REPLACE with a literal.
    BookSetsDebugging,       ///< It, or a book that it copies, says WITH DEBUGGING MODE.
    BookNeedsFreeCaller,     ///< It stays in a form other than fixed, and has no directive that says so.
    CopiedWhileDebugging,    ///< This member is copied by one that is compiled WITH DEBUGGING MODE.
    NameIsCopied,            ///< A COPY has its name, with or without its suffix.
    CopiedWithoutReplacing,  ///< It is copied, and no literal operand of REPLACE or REPLACING can reach it.
    CallersFormats,          ///< How its callers are read; none if all are read as usual.
    CopiedByName,            ///< A COPY spells its name with the suffix.
    CopiedWithExec,          ///< A member with an EXEC block reads it.
    PrecompilerNeedsCards,   ///< It is compiled with text for a precompiler that is not known to read free form.
    CompiledWithAreas,       ///< It is compiled with text whose meaning rests on area A.
    CopiedInDualForm,        ///< A member that `target.form` makes dual reaches it.
    BookNeedsFixedCaller,    ///< It is dual after this run, and reaches a book that is not converted.
    WhyItMustStay,           ///< Which caller could not read it in the target form.
    HasLibrary,              ///< The run has a folder of that name.
    BookStaysFixed,          ///< The run has it, and leaves it in fixed form.
    BookLacksPeriod,         ///< This member's COPY of it meets a header in area A with no period before.
    WordIsReplaced,          ///< By a caller of this member, or by a book of it or of a caller. The name is the word.
  };
  static constexpr std::size_t kQuestionCount = static_cast<std::size_t>(Question::WordIsReplaced) + 1;

  /// What keeps a book from changing its form, in words for a message.
  struct Hindrance {
    std::string reason;
  };
  /// `false` also stands for no formats and no hindrance.
  using Reply = std::variant<bool, std::vector<CallerFormat>, Hindrance>;

  virtual ~Neighbours() = default;
  /// `name` is that in the COPY statement; it is empty for a question about this member.
  /// These are the answers for a member that stands alone: no book is known, and the member itself is wanted.
  virtual Reply tell(Question question, std::string_view /*name*/) {
    return question == Question::BookMayReplace || question == Question::NameIsCopied ||
           question == Question::HasLibrary;
  }

  bool ask(Question question, std::string_view name = {}) { return std::get<bool>(tell(question, name)); }
  std::vector<CallerFormat> callersFormats() {
    return replyTo<std::vector<CallerFormat>>(Question::CallersFormats).value_or(std::vector<CallerFormat>());
  }
  std::optional<Hindrance> hindrance() { return replyTo<Hindrance>(Question::WhyItMustStay); }

 private:
  template <typename Value>
  std::optional<Value> replyTo(Question question) {
    Reply reply = tell(question, {});
    return std::holds_alternative<Value>(reply) ? std::optional(std::get<Value>(std::move(reply))) : std::nullopt;
  }
};

inline Neighbours& noNeighbours() {
  static Neighbours none;
  return none;
}

}  // namespace cobfree

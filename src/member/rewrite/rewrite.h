#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cobol/syntax/source.h"
#include "profile/settings.h"

namespace cobfree {

/// What the rest of the portfolio says about one member. A book is a member that a COPY names, and its callers are the
/// members with that COPY.
struct Neighbours {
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

  struct Reply {
    bool yes = false;
    std::vector<CallerFormat> formats = {};  ///< To `CallersFormats`.
    std::string reason = {};                 ///< To `WhyItMustStay`, in words for a message; empty if it need not.
  };

  /// For a member that stands alone: no book is known, and the member itself is wanted.
  static Reply tellAlone(Question question, std::string_view /*name*/) {
    return {question == Question::BookMayReplace || question == Question::NameIsCopied ||
            question == Question::HasLibrary};
  }

  /// The name is that in the COPY statement; it is empty for a question about this member.
  std::function<Reply(Question, std::string_view)> tell = tellAlone;

  [[nodiscard]] bool ask(Question question, std::string_view name = {}) const { return tell(question, name).yes; }
};

inline const Neighbours kNoNeighbours;

/// Why lines changed by more than a shift.
enum class Rule : std::uint8_t {
  Header,
  SourceDirective,
  LiteralJoined,
  LiteralInPieces,
  WordJoined,
  LineBroken,
  LineMoved,
  CommentEntry,
  CommentMoved,
  PastMargin,
  PageEject,
  Listing,
  Debugging,
  AmendmentId,
  LibraryInclude,
  Island,
  LinesJoined,
  Edit,  ///< Of an upload: what it changes on the host.
};
constexpr std::size_t kRuleCount = static_cast<std::size_t>(Rule::Edit) + 1;

std::string_view nameOf(Rule rule);

/// Lines of the source, and the lines of the result that they became. Between edits, lines correspond one to one.
struct Edit {
  Span before;
  Span after;
  Rule rule = Rule::Header;
};

struct Rewritten {
  Bytes text;
  std::vector<Edit> edits;
};

/// What a rewrite must do although the member does not call for it.
struct Insistence {
  bool anew = false;       ///< Write it even if it has the target form already.
  bool directive = false;  ///< Give free form its directive, even under `target.directive: none`.
};

/// Whether `source`, which was read as fixed form, says the same as free form.
bool isDual(const Source& source, const Settings& settings);

/// Null if the member is already in the target form, or after an error.
std::optional<Rewritten> rewriteToFree(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence = {}, Way way = Way::Shortest);
std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                        Diagnostics& diagnostics, Insistence insistence = {});
std::optional<Rewritten> rewriteToDual(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence = {});

/// Adds what the owner of a member should know although its conversion is right: precompilers, library statements,
/// option cards, literals whose length changes.
void advise(const Source& source, Direction direction, Diagnostics& diagnostics);

/// Some compilers supply a period before a header in area A, also where a book begins or ends:
///            GOBACK
///            COPY SHOW.
void adviseOnPeriodsAtBooks(const Source& source, const Neighbours& neighbours, Diagnostics& diagnostics);

/// How the debugging line `index` is written; null if it becomes plain code, since WITH DEBUGGING MODE made it live.
/// It is an error if the profile's style could switch off a line that is live.
std::optional<DebuggingStyle> debuggingStyleOf(const Source& source, std::size_t index, const Settings& settings,
                                               const Neighbours& neighbours, Diagnostics& diagnostics);

}  // namespace cobfree

#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "format/source.h"
#include "profile/settings.h"

namespace cobfree {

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
};
constexpr std::size_t kRuleCount = static_cast<std::size_t>(Rule::Island) + 1;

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

/// What the rest of the portfolio says about the member that is being rewritten.
class Neighbours {
 public:
  enum class Question : std::uint8_t {
    BookIsConverted,         ///< Every member of that name is in the target form after this run.
    BookMayReplace,          ///< It, or a book that it copies, is unknown or has a REPLACE with a literal.
    BookSetsDebugging,       ///< It, or a book that it copies, says WITH DEBUGGING MODE.
    BookNeedsFreeCaller,     ///< It stays in free form, and has no directive that says so.
    CopiedWhileDebugging,    ///< This member is copied by one that is compiled WITH DEBUGGING MODE.
    Copied,                  ///< This member is named by a COPY.
    CopiedWithoutReplacing,  ///< It is copied, and no literal operand of REPLACE or REPLACING can reach it.
    CopiedWithoutMargin,     ///< It is copied from text in a format that has no margin at column 72.
  };

  virtual ~Neighbours() = default;
  /// `book` is the name in the COPY statement; it is empty for a question about this member.
  virtual bool ask(Question question, std::string_view book) = 0;
};

/// Null if the member is already in the target form, or after an error.
std::optional<Rewritten> rewriteToFree(const Source& source, const Settings& settings, Neighbours& neighbours,
                                       Diagnostics& diagnostics, bool forceDirective = false);
std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics);

}  // namespace cobfree

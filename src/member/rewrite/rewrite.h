#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "cobol/syntax/source.h"
#include "member/rewrite/neighbours.h"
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
std::optional<Rewritten> rewriteToFree(const Source& source, const Settings& settings, Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence = {}, Way way = Way::Shortest);
std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics, Insistence insistence = {});
std::optional<Rewritten> rewriteToDual(const Source& source, const Settings& settings, Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence = {});

}  // namespace cobfree

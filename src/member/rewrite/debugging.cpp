#include "member/rewrite/debugging.h"

#include "base/text/ascii.h"

namespace cobfree {
namespace {

std::string whyMayBeLive(const Source& source, std::size_t index, std::size_t modeLine, Neighbours& neighbours) {
  const Outline& outline = source.outline();
  if (modeLine != kNone) {
    const bool laterUnit = std::ranges::any_of(
        outline.units, [&](const Unit& unit) { return unit.line > modeLine && unit.line <= index; });
    return laterUnit ? "compilers differ on whether an earlier program's WITH DEBUGGING MODE reaches it" : "";
  }
  for (const Statement& statement : outline.statements) {
    if (statement.copiesBook() && statement.firstLine < index &&
        neighbours.ask(Neighbours::Question::BookSetsDebugging, statement.name)) {
      return fmt::format("the copybook {} says WITH DEBUGGING MODE", printable(statement.name));
    }
  }
  if (outline.units.empty() && neighbours.ask(Neighbours::Question::CopiedWhileDebugging)) {
    return "a program WITH DEBUGGING MODE copies this member";
  }
  return {};
}

}  // namespace

std::optional<DebuggingStyle> debuggingStyleOf(const Source& source, std::size_t index, const Settings& settings,
                                               Neighbours& neighbours, Diagnostics& diagnostics) {
  if (settings.keepsDebuggingLines() || diagnostics.has(Code::DebuggingNeeded)) return settings.debugging;
  const std::size_t modeLine = source.outline().debuggingModeBefore(index);
  if (const std::string why = whyMayBeLive(source, index, modeLine, neighbours); !why.empty()) {
    diagnostics.add(diagnose(Code::DebuggingNeeded, source.locate(index), why));
  }
  if (modeLine == kNone) return settings.debugging;
  if (!diagnostics.has(Code::DebuggingLive)) diagnostics.add(diagnose(Code::DebuggingLive, source.locate(index)));
  return std::nullopt;
}

}  // namespace cobfree

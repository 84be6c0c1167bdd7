#include "rewrite/islands.h"

#include "text/ascii.h"
#include "text/glob.h"

namespace cobfree {
namespace {

bool isVouchedFor(const Settings& settings, const Statement& copy) {
  return settings.freeCopybooks.matches(copy.name) || settings.freeCopybooks.matches(bookKey(copy.name));
}

/// Whether a debugging line stands where the target takes no `>>D`, `>>IF` or comment in its stead.
bool hasStrandedDebugging(const Source& source, const Settings& settings, const Statement& statement) {
  const auto lines = source.linesOf(statement);
  const auto isDebugging = [](const Line& line) { return line.kind == LineKind::Code && line.debugging; };
  if (settings.debugging == DebuggingStyle::Column1) return false;
  if (settings.debugging == DebuggingStyle::Floating) {
    return !settings.compiler.directivesInCopy && std::ranges::any_of(lines.subspan(1), isDebugging);
  }
  return std::ranges::any_of(lines, isDebugging) && source.hasLiveCode(statement);
}

/// Widens `island` over the statements that share a line with it.
void coverStatements(const Outline& outline, Island& island) {
  while (const Statement* statement = outline.manipulationAround(island.first)) island.first = statement->firstLine;
  while (const Statement* statement = outline.manipulationAround(island.last + 1)) island.last = statement->lastLine;
}

/// A few comments and blank lines between two islands are not worth two more directives.
bool touch(const Source& source, const Island& before, const Island& after) {
  constexpr std::size_t kWidestGap = 5;
  if (after.first <= before.last + 1) return true;
  const auto gap = std::span(source.lines).subspan(before.last + 1, after.first - before.last - 1);
  return gap.size() <= kWidestGap && std::ranges::all_of(gap, [&](const Line& line) {
           const bool plain = line.kind == LineKind::Blank ||
                              (line.kind == LineKind::Comment && line.commentKind == CommentKind::Plain);
           return plain && line.format == source.lines[before.last].format && !line.overflows;
         });
}

std::vector<Island> merged(const Source& source, std::vector<Island> islands) {
  for (Island& island : islands) coverStatements(source.outline(), island);
  std::ranges::stable_sort(islands, {}, &Island::first);
  std::vector<Island> result;
  for (Island& island : islands) {
    if (result.empty() || !touch(source, result.back(), island)) {
      result.push_back(std::move(island));
      continue;
    }
    Island& before = result.back();
    before.last = std::max(before.last, island.last);
    before.forCopybook = before.forCopybook || island.forCopybook;
    if (before.reason.size() < 200 && !contains(before.reason, island.reason)) before.reason += "; " + island.reason;
  }
  return result;
}

}  // namespace

bool isBookConverted(const Statement& copy, Neighbours& neighbours) {
  return (copy.library.empty() || neighbours.ask(Neighbours::Question::HasLibrary, copy.library)) &&
         neighbours.ask(Neighbours::Question::BookIsConverted, copy.name);
}

bool suitsFreeForm(const Statement& copy, const Settings& settings, Neighbours& neighbours) {
  return isVouchedFor(settings, copy) || isBookConverted(copy, neighbours);
}

void reportLibraries(const Source& source, const Settings& settings, Neighbours& neighbours, Diagnostics& diagnostics) {
  for (const Statement& copy : source.outline().statements) {
    if (copy.library.empty() || isVouchedFor(settings, copy) ||
        neighbours.ask(Neighbours::Question::HasLibrary, copy.library))
      continue;
    diagnostics.add(diagnose(Code::UnknownLibrary, source.locateLogical(copy.firstLine, copy.offset),
                             printable(copy.library), printable(copy.name)));
  }
}

std::vector<Island> findIslands(const Source& source, const Settings& settings, Neighbours& neighbours,
                                FreeLayout& layout) {
  std::vector<Island> islands;
  for (const Statement& statement : source.outline().statements) {
    const bool wasFree = source.lines[statement.firstLine].format.isFree();
    if (statement.kind == Statement::Kind::Exec) {
      if (!statement.include.empty() && !wasFree &&
          neighbours.ask(Neighbours::Question::BookStaysFixed, statement.include)) {
        islands.push_back({statement.firstLine, statement.lastLine,
                           fmt::format("the included {} stays in fixed form", printable(statement.include)), true});
      }
    } else if (statement.copiesBook() &&
               (wasFree ? neighbours.ask(Neighbours::Question::BookNeedsFixedCaller, statement.name)
                        : !suitsFreeForm(statement, settings, neighbours))) {
      islands.push_back({statement.firstLine, statement.lastLine,
                         fmt::format("the copybook {} is not known to be converted", printable(statement.name)), true});
    } else if (hasStrandedDebugging(source, settings, statement)) {
      islands.push_back({statement.firstLine, statement.lastLine, "a debugging line stands inside COPY or REPLACE"});
    }
  }
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const Line& line = source.lines[index];
    if (layout.surelyFits(line) || line.kind != LineKind::Code) continue;
    if (!layout.fitsWhole(line, source.logicalText(line)) && !layout.breakUp(index)) {
      islands.push_back({index, source.lastLineOf(index),
                         "a word or literal is too long for a line, and cannot be written in pieces"});
    }
  }
  return merged(source, std::move(islands));
}

}  // namespace cobfree

#include "support/both_ways.h"

#include <fmt/ranges.h>

#include "base/text/ascii.h"
#include "cobol/syntax/source.h"
#include "member/detect/storage.h"
#include "member/rewrite/rewrite.h"
#include "support/invariants.h"

namespace cobfree::test {
namespace {

/// All that a later stage may ask of a line. The flag that is a mere hint counts only where it is wrong.
std::string factsOf(const Line& line) {
  const bool hidesLiteral = line.hasProgramText() && !line.scanned && line.codeText().find_first_of("\"'") != kNone;
  const auto numbers = [](auto... values) { return fmt::to_string(fmt::join({static_cast<int>(values)...}, " ")); };
  return fmt::format(
      "`{}`: {}", printable(line.raw()),
      numbers(line.joined, line.area.begin, line.area.end, line.code.begin, line.code.end, line.comment.begin,
              line.comment.end, line.padding, line.inBranch, line.sequenceSize, line.kind, line.commentKind,
              line.format.form, line.format.startingColumn, line.hasComment, line.floatingComment, line.overflows,
              line.debugging, line.floatingDebugging, line.floatingContinuation, line.embedded, line.notable,
              line.prefixSize, line.patched, hidesLiteral));
}

std::vector<std::string> factsOf(std::string_view bytes, Reading reading, Way way) {
  Diagnostics diagnostics;
  std::optional<Text> text = decodeAsStored(bytes, {}, diagnostics);
  if (!text) return {};
  reading.storage = text->storage;
  const Source source = read(std::move(*text), reading, diagnostics, way);
  std::vector<std::string> facts;
  facts.reserve(source.lines.size());
  for (const Line& line : source.lines) facts.push_back(factsOf(line));
  for (const Diagnostic& said : diagnostics) facts.push_back(render(said, ""));
  facts.emplace_back(source.joinedText.view());
  for (const Sets& sets :
       diagnostics.failed() ? std::vector<Sets>() : std::vector<Sets>{{}, {"target.indent=3", "target.max_line=60"}}) {
    Diagnostics ignored;
    const std::optional<Rewritten> result = rewriteToFree(source, settingsOf(sets), kNoNeighbours, ignored, {}, way);
    facts.emplace_back(result ? result->text.view() : "no result");
    for (const Edit& edit : result ? result->edits : std::vector<Edit>())
      facts.push_back(fmt::format("{} {}-{} {}-{}", nameOf(edit.rule), edit.before.begin, edit.before.end,
                                  edit.after.begin, edit.after.end));
  }
  return facts;
}

}  // namespace

std::string differenceBetweenWays(std::string_view bytes) {
  for (const Reading& reading :
       {Reading{}, Reading{.storage = {}, .form = Form::Free}, Reading{.storage = {}, .form = Form::Variable},
        Reading{.storage = {}, .form = Form::Terminal}, Reading{.storage = {}, .form = Form::XOpen},
        Reading{.storage = {}, .form = Form::Trimmed}, Reading{.storage = {}, .prefix = Prefix::PrintControl},
        Reading{.storage = {}, .rightMargin = 40, .vendorComments = {.bar = true}}}) {
    const std::vector<std::string> shortest = factsOf(bytes, reading, Way::Shortest);
    const std::vector<std::string> thorough = factsOf(bytes, reading, Way::Long);
    if (shortest == thorough) continue;
    const auto [one, other] = std::ranges::mismatch(shortest, thorough);
    return fmt::format("in {} form, the short way has {} and the long way {}", nameOf(reading.form),
                       one == shortest.end() ? "nothing" : *one, other == thorough.end() ? "nothing" : *other);
  }
  return {};
}

}  // namespace cobfree::test

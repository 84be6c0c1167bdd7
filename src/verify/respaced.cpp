#include "verify/respaced.h"

#include "syntax/queries.h"
#include "verify/traps.h"

namespace cobfree {
namespace {

bool differOnlyInBlanks(std::string_view one, std::string_view other) {
  for (one = trimLeft(one), other = trimLeft(other); one != other; one = trimLeft(one), other = trimLeft(other)) {
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
    if (same == 0) return false;
    one.remove_prefix(same);
    other.remove_prefix(same);
  }
  return true;
}

std::optional<Difference> compareLines(const Source& original, const Source& result) {
  if (original.lines.size() != result.lines.size())
    return Difference{Code::ProgramDiffers, "the result has other lines", {}, {}};
  const std::vector<Area> areas = areasOf(result);
  for (std::size_t index = 0; index < result.lines.size(); ++index) {
    const Line& before = original.lines[index];
    const Line& after = result.lines[index];
    const auto fault = [&](const char* what) {
      return Difference{Code::ProgramDiffers, what, original.locate(index), result.locate(index)};
    };
    if (before.kind != after.kind || !differOnlyInBlanks(before.raw(), after.raw()))
      return fault("more than blanks would change in this line");
    const bool inAreaA = after.indent() < kAreaAWidth;
    if (after.kind == LineKind::Code && !before.format.isFree() && !after.format.isFree() &&
        inAreaA != (before.indent() < kAreaAWidth) && areas[index] == (inAreaA ? Area::B : Area::A))
      return fault("this line would leave its area");
  }
  return std::nullopt;
}

/// Indentation decides where the grammar cannot, as between a paragraph's name and a statement of one word.
std::optional<Difference> compareStructures(const Source& original, const Source& result) {
  const std::vector<Node>& before = original.structure().nodes;
  const std::vector<Node>& after = result.structure().nodes;
  const auto [one, other] = std::ranges::mismatch(before, after, [](const Node& a, const Node& b) {
    return a.kind == b.kind && a.tokens.begin == b.tokens.begin && a.parent == b.parent;
  });
  if (one == before.end() && other == after.end()) return std::nullopt;
  return Difference{Code::ProgramDiffers,
                    "with other indentation, these words would have another structure",
                    one != before.end() ? original.locate(original.tokens()[one->tokens.begin]) : Location(),
                    {}};
}

}  // namespace

std::optional<Difference> compareRespaced(const Source& original, const Source& result, const Settings& settings) {
  for (Difference& difference : compare(original, result, settings, Standard::Exact)) {
    const std::optional<Difference> old =
        difference.code == Code::CompilerTrap ? findTrap(original, settings) : std::nullopt;
    if (!old || old->converted.line != difference.converted.line) return std::move(difference);
  }
  const std::optional<Difference> line = compareLines(original, result);
  return line ? line : compareStructures(original, result);
}

}  // namespace cobfree

#include <fmt/format.h>

#include <cstdlib>

#include "compare/diff.h"
#include "compare/merge.h"
#include "compare/version_text.h"
#include "member/verify/verify.h"
#include "support/invariants.h"

namespace cobfree::test {
namespace {

/// A line that starts with `<` is only ours, one with `>` only theirs, and `[` and `]` mark one that they have deleted.
std::array<std::string, 3> versionsIn(std::string_view text) {
  std::array<std::string, 3> versions;
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    const char sign = line.empty() || line.starts_with(">>") ? ' ' : line[0];
    const std::array has{!contains("<>", sign), !contains(">[", sign), !contains("<]", sign)};
    for (std::size_t side = 0; side < has.size(); ++side) {
      if (has.at(side)) versions.at(side).append(line.substr(contains("<>[]", sign) ? 1 : 0)).push_back('\n');
    }
  }
  return versions;
}

void require(bool holds, std::string_view what) {
  if (holds) return;
  fmt::print(stderr, "{}\n", what);
  std::abort();
}

/// Null if one of the two cannot be read.
std::optional<bool> isSameProgram(std::string_view one, std::string_view other, const Member& member) {
  VersionText first(one, member);
  VersionText second(other, member);
  holdAlike(first, second);
  if (first.source() == nullptr || second.source() == nullptr) return std::nullopt;
  const Side before(first);
  const Side after(second);
  const bool same = !comparePrograms(before.version().terms(), after.version().terms(), {}, Way::Long);
  require(same == !comparePrograms(before.version().terms(), after.version().terms()),
          "the verifier's two ways differ");
  require(!hunksOf(before.version(), after.version()).empty() || same, "diff misses another program");
  return same;
}

}  // namespace
}  // namespace cobfree::test

/// Any three texts are merged, conflict or get an error. Where only one side has changed the program, a clean result is
/// that side's program.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  auto [base, ours, theirs] = test::versionsIn({data, size});
  if (size % 3 == 0) ours = test::convertBytes(ours).bytes;
  const Member member{.path = "MAIN.cbl", .file = "MAIN.cbl", .settings = &test::settingsOf(), .named = true};
  const Merged merged = merge({base, ours, theirs, {"ours", "theirs"}}, member, kNoNeighbours);
  test::require(merged.bytes.has_value() != std::ranges::any_of(merged.errors, &Diagnostics::failed),
                "the result and the errors disagree");
  const std::array unchanged{test::isSameProgram(base, ours, member), test::isSameProgram(base, theirs, member)};
  if (!merged.bytes || !merged.conflicts.empty()) return 0;
  const auto hasNoEdit = [&, &original = base](std::string_view side) {
    VersionText first(original, member);
    VersionText second(side, member);
    holdAlike(first, second);
    return hunksOf(Side(first).version(), Side(second).version()).empty();
  };
  for (const auto& [same, side, other] : {std::tie(unchanged[0], ours, theirs), std::tie(unchanged[1], theirs, ours)}) {
    if (same == true && hasNoEdit(side))
      test::require(test::isSameProgram(other, merged.bytes->view(), member) != false, "a change is lost");
  }
  return 0;
}

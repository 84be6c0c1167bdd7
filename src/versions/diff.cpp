#include "versions/diff.h"

#include <functional>

#include "versions/alignment.h"
#include "versions/free_text.h"

namespace cobfree {
namespace {

constexpr std::size_t kContext = 3;

/// `12,7`. An empty range names the line before it.
std::string rangeOf(const Version& version, std::size_t row, std::size_t count) {
  const std::size_t before = row == 0 ? 0 : version.rows()[row - 1].lines.end;
  return fmt::format("{},{}", count == 0 || row == version.size() ? before : version.rows()[row].lines.begin + 1,
                     count);
}

}  // namespace

std::string hunksOf(const Version& from, const Version& to) {
  std::vector<Stretch> edits = align(from, to);
  std::erase_if(edits, std::not_fn(&Stretch::isEdit));
  if (edits.empty()) return {};
  FreeText old(from);
  FreeText now(to);
  std::string text;
  for (auto edit = edits.begin(); edit != edits.end();) {
    std::string body;
    const Stretch before = edit == edits.begin() ? Stretch() : *std::prev(edit);
    const auto lead =
        std::min<std::size_t>({kContext, edit->from.begin - before.from.end, edit->to.begin - before.to.end});
    const std::size_t fromRow = edit->from.begin - lead;
    const std::size_t toRow = edit->to.begin - lead;
    std::size_t common = old.spell({fromRow, edit->from.begin}, " ", body);
    std::size_t removed = 0;
    std::size_t added = 0;
    for (bool more = true; more;) {
      removed += old.spell(edit->from, "-", body);
      added += now.spell(edit->to, "+", body);
      const std::size_t end = edit->from.end;
      const std::size_t gap = (++edit == edits.end() ? from.size() : edit->from.begin) - end;
      more = edit != edits.end() && gap <= 2 * kContext;
      common += old.spell({end, end + (more ? gap : std::min(gap, kContext))}, " ", body);
    }
    text += fmt::format("@@ -{} +{} @@\n{}", rangeOf(from, fromRow, common + removed),
                        rangeOf(to, toRow, common + added), body);
  }
  return text;
}

}  // namespace cobfree

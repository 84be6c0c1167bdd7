#include "compare/diff.h"

#include <climits>
#include <functional>

#include "base/text/scans.h"
#include "compare/alignment.h"

namespace cobfree {
namespace {

Settings forReading(const Settings& own) {
  Settings settings;
  settings.idStyle = own.idStyle == IdStyle::Drop ? IdStyle::Drop : IdStyle::Inline;
  settings.maxLine = UINT_MAX;
  settings.newline = Newline::Lf;
  settings.compiler.column1Indicators = own.compiler.column1Indicators;
  return settings;
}

constexpr std::size_t kContext = 3;

/// `12,7`. An empty range names the line before it.
std::string rangeOf(const Version& version, std::size_t row, std::size_t count) {
  const std::size_t before = row == 0 ? 0 : version.rows()[row - 1].lines.end;
  return fmt::format("{},{}", count == 0 || row == version.size() ? before : version.rows()[row].lines.begin + 1,
                     count);
}

}  // namespace

FreeText::FreeText(const Version& version)
    : version_(version),
      settings_(forReading(version.settings())),
      output_(version.source(), settings_),
      writer_(version.source(), settings_, output_, {.compact = true, .unindent = version.settings().indent}) {}

void FreeText::write(const Row& row) {
  const Source& source = version_.source();
  const std::size_t index = row.lines.begin;
  const Line& head = source.lines[index];
  const LineRole role = version_.terms().roleOf(index);
  if (head.kind == LineKind::LibraryInclude)
    return output_.addLine(head.code.begin == 0 ? head.raw() : trimRight(head.raw()));
  if (role == LineRole::None || role == LineRole::Comment) {
    for (std::size_t at = index; at < row.lines.end; at = source.lastLineOf(at) + 1)
      source.lines[at].kind == LineKind::Code ? writer_.addAsComment(at) : writer_.addRemark(at);
    return;
  }
  const bool inPieces = source.lastLineOf(index) + 1 < row.lines.end || concatenates(source, index);
  const std::string text = inPieces ? joinLines(source, row.lines, true).text : std::string(source.logicalText(head));
  writer_.addGroup({.indent = text.starts_with('$') ? 0 : writer_.indentOf(head, head.code.begin),
                    .text = text,
                    .debugging = role == LineRole::Debugging},
                   row.lines);
}

std::size_t FreeText::spell(Span span, std::string_view sign, std::string& text) {
  const std::size_t start = output_.text().size();
  for (const Row& row : std::span(version_.rows()).subspan(span.begin, span.size())) write(row);
  std::size_t lines = 0;
  for (std::string_view rest = output_.text().view().substr(start); !rest.empty(); ++lines) {
    const std::string_view line = takeUntil(rest, '\n');
    text.append(sign)
        .append(hasHighBytes(line) ? forDisplay(line, *version_.source().text.encoding) : line)
        .push_back('\n');
  }
  return lines;
}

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

#include "compare/diff.h"

#include <climits>

#include "compare/alignment.h"
#include "member/detect/storage.h"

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

std::string shownText(std::string_view bytes, const TextOptions& options) {
  Diagnostics ignored;
  const bool isText = !looksBinary(bytes) && !hasTooManyLines(bytes);
  if (bytes.empty() || (isText && isAsciiLines(bytes))) return asUtf8(bytes);
  const std::optional<Text> text = isText ? decodeAsStored(bytes, options, ignored) : std::nullopt;
  return text ? forDisplay(text->chars, *text->encoding)
              : fmt::format("({} bytes that are no text, with the hash {})\n", bytes.size(), digestOf(bytes).text());
}

std::string shownLines(const Source& source, Span lines) {
  std::string text;
  for (const Line& line : std::span(source.lines).subspan(lines.begin, lines.size()))
    text.append(trimRight(line.raw())).push_back('\n');
  return source.text.plain ? text : forDisplay(text, *source.text.encoding);
}

FileDiff::FileDiff(std::optional<std::string_view> before, std::string_view after, const TextOptions& options)
    : bytes_{std::string(before.value_or("")), std::string(after)},
      texts_{shownText(bytes_[0], options), shownText(after, options)},
      sources_{plainSource(texts_[0]), plainSource(texts_[1])},
      versions_{Version(sources_[0], settings_), Version(sources_[1], settings_)} {
  for (const Stretch& stretch : align(versions_[0], versions_[1])) {
    if (stretch.kind != Stretch::Kind::Same) edits_.push_back({stretch.from, stretch.to, Rule::Edit});
  }
  // Only its encoding or its line ends differ, and so all its lines.
  if (edits_.empty() && bytes_[0] != after)
    edits_.push_back({{0, sources_[0].lines.size()}, {0, sources_[1].lines.size()}, Rule::Edit});
  const auto isLines = [](std::string_view bytes) {
    return bytes.empty() || (isAsciiLines(bytes) && !looksBinary(bytes));
  };
  change_ = {
      {bytes_[0], bytes_[1]}, {sources_.data(), &sources_[1]}, edits_, isLines(bytes_[0]) && isLines(after), !before};
}

}  // namespace cobfree

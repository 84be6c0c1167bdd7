#include "versions/free_text.h"

#include <climits>

#include "text/scans.h"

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

}  // namespace cobfree

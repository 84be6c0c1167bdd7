#include "reading/column_choice.h"

#include "format/words.h"
#include "reading/form_detection.h"
#include "reading/storage.h"
#include "text/block.h"

namespace cobfree {
namespace {

struct Reading {
  std::string_view counting;
  Source source;
  Diagnostics diagnostics;
  std::size_t fit = 0;
};

/// How many lines end exactly where a card does: at the margin inside a literal, or with the cards around them.
std::size_t cardsThatFit(const Source& source) {
  std::size_t count = 0;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.format.isFree() || line.padding != 0) continue;
    const bool continued = index + 1 < source.lines.size() && source.lines[index + 1].kind == LineKind::Continuation;
    const std::string_view tag = line.pastMargin();
    count += (tag.empty() && (continued || line.raw().ends_with(' '))) || tag.size() == kIdentificationWidth ||
                     trimRight(tag).size() == kIdentificationWidth
                 ? 1
                 : 0;
  }
  for (const AmendmentId& id : source.ids) {
    count += id.field == AmendmentId::Field::Right && !id.text.starts_with(' ') &&
                     source.lines[id.line].slice(source.lines[id.line].area).ends_with("  ")
                 ? 1
                 : 0;
  }
  return count;
}

/// The place of the first word in which two readings differ.
std::optional<Location> firstDifference(const Source& a, const Source& b) {
  WordStream these(a);
  WordStream those(b);
  while (const std::optional<TextWord> word = these.next()) {
    const std::optional<TextWord> other = those.next();
    if (!other || other->text != word->text) return a.locateLogical(word->line, word->offset);
  }
  const std::optional<TextWord> extra = those.next();
  return extra ? std::optional(b.locateLogical(extra->line, extra->offset)) : std::nullopt;
}

}  // namespace

Source readChoosingColumns(Text text, std::string_view bytes, const TextOptions& textOptions,
                           const FormatOptions& formatOptions, Diagnostics& diagnostics) {
  const Encoding& stored = *text.storage.encoding;
  const bool unicode = stored.charset == Charset::Utf8 || stored.family == Encoding::Family::Other;
  if (textOptions.columns != Columns::Auto || !unicode || text.plain || !hasHighBytes(text.chars)) {
    return readAsShown(std::move(text), formatOptions, diagnostics);
  }

  std::vector<Reading> readings;
  const auto add = [&](std::string_view counting, Text decoded) {
    Reading reading{counting, {}, diagnostics};
    reading.source = readAsShown(std::move(decoded), formatOptions, reading.diagnostics);
    reading.fit = reading.diagnostics.failed() ? 0 : 1 + cardsThatFit(reading.source);
    readings.push_back(std::move(reading));
  };
  add("characters", std::move(text));
  for (const auto& [columns, counting] : {std::pair(Columns::Bytes, "bytes"), std::pair(Columns::Width, "width")}) {
    if (columns == Columns::Bytes && stored.charset != Charset::Utf8) continue;
    TextOptions options = textOptions;
    options.columns = columns;
    Diagnostics ignored;
    if (std::optional<Text> decoded = decodeAsStored(bytes, options, ignored)) add(counting, std::move(*decoded));
  }

  Reading& best = *std::ranges::max_element(readings, {}, &Reading::fit);
  diagnostics = best.diagnostics;
  for (const Reading& rival : readings) {
    if (&rival == &best || rival.fit != best.fit || best.fit == 0) continue;
    if (std::optional<Location> place = firstDifference(best.source, rival.source)) {
      diagnostics.add(diagnose(Code::AmbiguousColumns, std::move(*place), best.counting, rival.counting));
      break;
    }
  }
  return std::move(best.source);
}

}  // namespace cobfree

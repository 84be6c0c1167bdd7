

#include "compare/merge_steps.h"
#include "compare/splicer.h"

namespace cobfree {
namespace {

/// The bytes that the literal `value` of `text` takes in `stored`.
std::size_t storedSize(const std::string& value, const Text& text, const Encoding& stored) {
  Bytes bytes;
  return Converter(stored).fromUtf8(forDisplay(value, *text.encoding), bytes) ? bytes.size() : value.size();
}

/// The first literal among `rows` that is stored in more or fewer bytes as a part of `result`; empty if there is none.
std::string findResizedLiteral(Excerpt rows, const Source& result) {
  const Text& text = rows.version->source().text;
  if (text.ascii || result.text.storage.encoding->is(*text.storage.encoding)) return {};
  for (Terms::Reader reader = rows.version->termsOf(rows.rows); const std::optional<Term> term = reader.next();) {
    const std::string& value = term->literal.value;
    if (hasHighBytes(value) &&
        storedSize(value, text, *text.storage.encoding) != storedSize(value, text, *result.text.storage.encoding))
      return printable(forDisplay(value, *text.encoding));
  }
  return {};
}

/// Null unless `bytes` say what the `parts` of `side` do.
std::optional<Bytes> ifAssembled(std::optional<Bytes> bytes, const Side& side, const std::vector<Part>& parts) {
  if (!bytes) return std::nullopt;
  VersionText text(bytes->view(), side.text().member());
  text.follow(side.text());
  return whyNotAssembled(side, side, parts, Side(text)).empty() ? std::move(bytes) : std::nullopt;
}

/// The character that the marker `line` is made of; 0 if it is none.
char signOfMarker(std::string_view line) {
  line = trimRight(line);
  if (line.empty() || !contains("<=>", line[0])) return 0;
  const std::size_t size = std::min(line.find_first_not_of(line[0]), line.size());
  const bool isMarker = line[0] == '=' ? size == line.size() && size == kUsualMarkerSize
                                       : size >= kUsualMarkerSize && (size == line.size() || line[size] == ' ');
  return isMarker ? line[0] : '\0';
}

std::vector<std::size_t> markersIn(std::string_view bytes) {
  Diagnostics ignored;
  const std::optional<Text> text = isAsciiLines(bytes) ? std::nullopt : decodeAsStored(bytes, {}, ignored);
  std::vector<std::size_t> lines;
  std::size_t number = 1;
  for (std::string_view rest = text ? text->chars : bytes; !rest.empty(); ++number) {
    if (signOfMarker(takeLine(rest)) != 0) lines.push_back(number);
  }
  return lines;
}

}  // namespace

std::optional<Bytes> assemble(const Side& frame, const Side& other, const std::vector<Part>& parts,
                              const Markers& markers, const Neighbours& books, Diagnostics& diagnostics) {
  Splicer splicer(frame, other, books, diagnostics);
  for (const Part& part : parts) {
    if (part.kind == Part::Kind::Frame) splicer.keep(part.frame);
    if (part.kind == Part::Kind::Other) splicer.take(part.other, part.frame);
    if (part.blend) splicer.addLine(part.blend->text, *part.blend->place.side, part.blend->place.row);
    if (part.kind != Part::Kind::Conflict) continue;
    splicer.addConflict(markers.labels, markers.size, [&](std::size_t which) {
      if ((which == 0) != markers.frameIsOurs) return splicer.take(part.other, part.frame);
      if (!part.frame.empty()) splicer.keep(part.frame);
    });
  }
  return std::move(splicer).finish();
}

std::string whyNotAssembled(const Side& frame, const Side& other, const std::vector<Part>& parts, const Side& result) {
  if (const Diagnostic* error = result.text().detected().diagnostics.first(Severity::Error))
    return fmt::format("its line {} could not be read: {}", error->location.line, error->message);
  std::vector<Excerpt> code;
  std::vector<Excerpt> comments;
  std::vector<Excerpt> ids;
  for (const Part& part : parts) {
    const Excerpt rows = part.blend                       ? part.blend->place.excerpt()
                         : part.kind == Part::Kind::Frame ? Excerpt{&frame.version(), part.frame}
                                                          : Excerpt{&other.version(), part.other};
    if (!part.blend || part.blend->hasCode) code.push_back(rows);
    comments.push_back(part.blend ? part.blend->comment.excerpt() : rows);
    if (!part.blend || part.blend->ids) ids.push_back(part.blend ? part.blend->ids->excerpt() : rows);
  }
  const Remarks remarks = remarksIn(result.whole());
  // What counts as numbering on cards depends on all of them.
  const bool hasIds = !isFreeForm(result.source()) || remarks.hasIdsOf(remarksIn(ids));
  if (!hasIds || remarks.text != remarksIn(comments).text ||
      !haveSameTerms(code, {&result.code(), result.whole().rows}))
    return "one side's lines would mean something else among those of the other";
  for (const Excerpt& rows : code) {
    if (const std::string literal = findResizedLiteral(rows, result.source()); !literal.empty())
      return fmt::format("the two sides have different encodings, and the literal \"{}\" would change its length",
                         literal);
  }
  return {};
}

std::optional<Bytes> reordered(const Side& side, const std::vector<Span>& rows) {
  Diagnostics ignored;
  std::vector<Part> parts;
  parts.reserve(rows.size());
  for (const Span range : rows) parts.push_back({Part::Kind::Frame, range});
  return ifAssembled(assemble(side, side, parts, {}, kNoNeighbours, ignored), side, parts);
}

std::optional<Bytes> withIslands(const Side& side, const std::vector<const Statement*>& statements) {
  const auto rowOf = [&](std::size_t line) {
    const std::vector<Row>& rows = side.version().rows();
    return static_cast<std::size_t>(
        std::ranges::upper_bound(rows, line, {}, [](const Row& row) { return row.lines.end; }) - rows.begin());
  };
  Diagnostics ignored;
  Splicer splicer(side, side, kNoNeighbours, ignored);
  std::size_t done = 0;
  for (const Statement* statement : statements) {
    const std::size_t first = std::max(done, rowOf(statement->firstLine));
    splicer.keep({done, first});
    done = std::max(first, rowOf(statement->lastLine) + 1);
    splicer.addIsland({first, done});
  }
  splicer.keep({done, side.version().size()});
  return ifAssembled(std::move(splicer).finish(), side, {{Part::Kind::Frame, side.whole().rows}});
}

std::size_t findMarker(std::string_view bytes, std::string_view before) {
  const std::vector<std::size_t> lines = markersIn(bytes);
  return !lines.empty() && lines.size() > markersIn(before).size() ? lines.front() : 0;
}

std::vector<ConflictPlace> conflictsIn(std::string_view text) {
  std::vector<ConflictPlace> places;
  char lastSign = '>';
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    const char sign = signOfMarker(line);
    if (sign == (lastSign == '>' ? '<' : lastSign == '<' ? '=' : '>')) {
      if (sign == '<') places.emplace_back();
      lastSign = sign;
    } else if (lastSign != '>') {
      (lastSign == '<' ? places.back().ours : places.back().theirs).append(trimRight(line)).push_back('\n');
    }
  }
  return places;
}

std::string withoutConflicts(std::string_view bytes) {
  std::string text;
  std::size_t depth = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view all = rest;
    const char sign = signOfMarker(takeLine(rest));
    if (sign == '<' && depth++ == 0) text += fmt::format("       >>CONFLICT {}\n", rest.size());
    if (depth == 0) text += all.substr(0, all.size() - rest.size());
    if (sign == '>' && depth > 0) --depth;
  }
  return depth == 0 ? text : std::string(bytes);
}

}  // namespace cobfree

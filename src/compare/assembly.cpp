#include "compare/assembly.h"

#include "base/text/scans.h"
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

}  // namespace

std::optional<Bytes> assemble(const Side& frame, const Side& other, const std::vector<Part>& parts,
                              const Markers& markers, Neighbours& books, Diagnostics& diagnostics) {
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
  return ifAssembled(assemble(side, side, parts, {}, noNeighbours(), ignored), side, parts);
}

std::optional<Bytes> withIslands(const Side& side, const std::vector<const Statement*>& statements) {
  const auto rowOf = [&](std::size_t line) {
    const std::vector<Row>& rows = side.version().rows();
    return static_cast<std::size_t>(
        std::ranges::upper_bound(rows, line, {}, [](const Row& row) { return row.lines.end; }) - rows.begin());
  };
  Diagnostics ignored;
  Splicer splicer(side, side, noNeighbours(), ignored);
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

}  // namespace cobfree

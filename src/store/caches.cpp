#include "store/caches.h"

#include <fmt/format.h>

#include <charconv>

#include "system/errors.h"

namespace cobfree {
namespace {

constexpr std::string_view kSealHeader = "cobfree seal 2";
constexpr std::string_view kOpinionsHeader = "cobfree opinions 2";

/// Takes the header off `text`, if it is `header` or that of version 1. That version had the syntax of a manifest, so
/// the lines of its records have another tag, and more fields after those that count.
bool takeHeader(std::string_view& text, std::string_view header) {
  const std::string_view first = takeLine(text);
  return first == header || first == "cobfree manifest 1";
}

Section sectionOf(std::string_view offset, std::string_view size) {
  Section section;
  std::from_chars(offset.data(), offset.data() + offset.size(), section.offset);
  std::from_chars(size.data(), size.data() + size.size(), section.size);
  return section;
}

}  // namespace

std::string formatSeal(const Seal& seal) {
  std::string text = fmt::format("{}\n", kSealHeader);
  FieldWriter(text, "seal") << seal.files << seal.sources;
  return text;
}

Seal parseSeal(std::string_view text) {
  if (!takeHeader(text, kSealHeader)) return {};
  FieldReader line(takeLine(text));
  if (line.tag() == "file") line.text();
  const Seal seal{line.digest(), line.digest()};
  return line.good() ? seal : Seal();
}

std::string formatOpinions(const StoredOpinions& opinions) {
  std::string text = fmt::format("{}\n", kOpinionsHeader);
  for (const auto& [key, opinion] : opinions) {
    FieldWriter(text, "opinion") << key;
    writeDiagnostics(text, opinion);
  }
  return text += "end\n";
}

StoredOpinions parseOpinions(std::string_view text) {
  if (!takeHeader(text, kOpinionsHeader)) return {};
  StoredOpinions opinions;
  for (Diagnostics* opinion = nullptr; !text.empty();) {
    FieldReader line(takeLine(text));
    if (line.tag() == "end") return opinions;
    if (line.tag() == "opinion" || line.tag() == "file") {
      opinion = &opinions[line.text()];
    } else if (opinion == nullptr || !readDiagnostic(line, *opinion) || !line.good()) {
      break;
    }
  }
  return {};
}

void writeReportRows(const ReportRows& rows, const Sink& sink) {
  sink(formatSeal(rows.seal));
  EntryWriter writer;
  for (const auto& [path, row] : rows.byPath) {
    const Evidence& evidence = row.evidence;
    writer.add(path, {}, row.made);
    writer.keep({evidence.inputSha256, evidence.outputSha256, evidence.hasPage ? "1" : "0",
                 evidence.decoded ? "1" : "0", std::to_string(row.patch.offset), std::to_string(row.patch.size),
                 std::to_string(row.changes.offset), std::to_string(row.changes.size), row.items});
    writer.drain(sink);
  }
  sink(std::move(writer).finish());
}

ReportRows parseReportRows(std::string_view text) {
  constexpr std::size_t kFields = 8;
  ReportRows rows;
  if (text.starts_with(kSealHeader)) {
    rows.seal = parseSeal(text);
    takeLine(text);
    takeLine(text);
  }
  try {
    readEntries(text, {}, [&](std::string path, OutputEntry entry, std::vector<std::string> kept) {
      if (kept.size() < kFields) return;
      rows.byPath.emplace_hint(rows.byPath.end(), std::move(path),
                               ReportRow{std::move(entry.made),
                                         {kept[0], kept[1], kept[2] == "1", kept[3] == "1"},
                                         sectionOf(kept[4], kept[5]),
                                         sectionOf(kept[6], kept[7]),
                                         kept.size() > kFields ? std::move(kept[kFields]) : ""});
    });
  } catch (const RunError&) {
    return {};
  }
  return rows;
}

}  // namespace cobfree

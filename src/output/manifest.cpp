#include "output/manifest.h"

#include <fmt/ranges.h>

namespace cobfree {
namespace {

constexpr std::string_view kManifestHeader = "cobfree manifest ";

void writeEntry(std::string& text, std::string_view path, const OutputEntry& output) {
  const auto& [file, entry, gone] = output;
  {
    FieldWriter line(text, "file");
    line << path << file.digest << entry.source << entry.settingsHash << file.size << file.inode << file.changedAt
         << std::uint64_t{gone} << nameOf(entry.record.outcome.status) << "0"
         << "0";
    for (const std::uint64_t count : entry.record.outcome.counts.values) line << count;
  }
  if (const ShownReading& reading = entry.record.outcome.reading; reading.values) {
    FieldWriter(text, "read") << fmt::to_string(fmt::join(reading.values->spelled(), " ")) << yamlOf(reading.pins, "\n")
                              << reading.reason << reading.needed.to_ulong();
  }
  if (const std::optional<FormChoice>& form = entry.record.outcome.form)
    FieldWriter(text, "form") << nameOf(form->form) << nameOf(form->reason);
  for (const Assumption& one : entry.record.outcome.assumptions)
    FieldWriter(text, "assumed") << one.key << one.value << one.alternative << one.line;
  for (const Assumption& one : entry.record.outcome.questions)
    FieldWriter(text, "asked") << one.key << one.value << one.alternative << one.line;
  text += entry.record.answers;
  writeDiagnostics(text, entry.record.outcome.diagnostics);
}

/// It has no values if they are not those that this release writes.
ShownReading readReading(FieldReader& line) {
  std::string spelled = "values " + line.text();
  std::ranges::replace(spelled, ' ', '\t');
  FieldReader fields(spelled);
  ReadingValues values{fields.text(), fields.oneOf({Records::Lines, Records::Fixed, Records::Rdw, Records::Counted}),
                       fields.oneOf({Prefix::None, Prefix::PrintControl, Prefix::Date, Prefix::NumberAndDate})};
  values.tabWidth = fields.small();
  values.form = fields.named<Form>(kFormCount);
  values.rightMargin = fields.small();
  values.columns = fields.oneOf({Columns::Auto, Columns::Bytes, Columns::Characters, Columns::Width, Columns::Host});
  const std::string comments = fields.text();
  values.vendorComments = {contains(comments, "bar"), contains(comments, "column-1")};
  ShownReading reading;
  if (fields.good()) reading.values = std::move(values);
  const std::string pins = line.text();
  for (std::string_view rest = pins; !rest.empty();) {
    std::string_view pin = takeLine(rest);
    reading.pins.push_back({std::string(takeUntil(pin, ':')), std::string(trimLeft(pin))});
  }
  reading.reason = line.text();
  reading.needed = line.atEnd() ? 0 : line.number();
  return reading;
}

OutputEntry readEntry(FieldReader& line) {
  OutputEntry entry;
  entry.file.digest = line.digest();
  entry.made.source = line.digest();
  entry.made.settingsHash = line.digest();
  entry.file.size = line.number();
  entry.file.inode = line.number();
  entry.file.changedAt = line.number();
  entry.gone = line.number() != 0;
  entry.made.record.outcome.status = line.named<Status>(kStatusCount);
  // Two flags that release 1.0.0 kept here.
  line.number();
  line.number();
  for (std::uint64_t& count : entry.made.record.outcome.counts.values) count = line.number();
  return entry;
}

void readDetail(FieldReader& line, Provenance& entry) {
  if (line.tag() == "read") {
    entry.record.outcome.reading = readReading(line);
    if (!entry.record.outcome.reading.values) entry.settingsHash = {};
  } else if (line.tag() == "form") {
    entry.record.outcome.form = {line.named<ResultForm>(kResultFormCount), line.named<FormReason>(kFormReasonCount)};
  } else if (line.tag() == "assumed" || line.tag() == "asked") {
    (line.tag() == "asked" ? entry.record.outcome.questions : entry.record.outcome.assumptions)
        .push_back({{line.text(), line.text()}, line.text(), line.small()});
  } else if (const std::uint64_t question = line.tag() == "told" ? line.number() : Neighbours::kQuestionCount;
             question < Neighbours::kQuestionCount) {
    FieldWriter(entry.record.answers, "told") << question << line.text() << line.text();
  } else if (!readDiagnostic(line, entry.record.outcome.diagnostics)) {
    entry.settingsHash = {};  // Something that another release noted: do the member again.
  }
}

}  // namespace

bool staysInside(std::string_view path) {
  const bool emptyName = path.empty() || path.starts_with('/') || path.ends_with('/') || contains(path, "//");
  const bool upwards = path == ".." || path.starts_with("../") || path.ends_with("/..") || contains(path, "/../");
  // Windows would read ..\a and C:a as other paths. There base/system finds no file of such a name, and makes none.
  return !emptyName && !upwards && !contains(path, '\0');
}

std::string formatManifest(const Manifest& manifest) {
  std::string text = fmt::format("{}{}\n", kManifestHeader, kManifestVersion);
  text.reserve(manifest.size() * 1024);  // Room that is not used costs nothing, whereas growing holds the text twice.
  for (const auto& [path, entry] : manifest) writeEntry(text, path, entry);
  return std::move(text) + "end\n";
}

std::string formatRecord(const Record& record) {
  std::string text;
  writeEntry(text, {}, {{}, {{}, {}, record}});
  return text;
}

Record parseRecord(std::string_view text) {
  FieldReader head(takeLine(text));
  head.text();
  OutputEntry entry = readEntry(head);
  while (!text.empty()) {
    FieldReader line(takeLine(text));
    readDetail(line, entry.made);
  }
  return std::move(entry.made.record);
}

Manifest parseManifest(std::string_view text, const std::string& file) {
  const auto damaged = [&](std::size_t line) {
    return RunError(
        fmt::format("{}:{}: the manifest is damaged. Delete it: outputs that equal their result are then taken "
                    "over, and the others reported",
                    printable(file), line));
  };
  const std::string_view header = takeLine(text);
  if (!header.starts_with(kManifestHeader)) throw damaged(1);
  if (header.substr(kManifestHeader.size()) != std::to_string(kManifestVersion)) {
    throw RunError(
        fmt::format("{} has version {}, from a later release of cobfree. Use that release, or another output folder",
                    printable(file), printable(header.substr(kManifestHeader.size()))));
  }
  Manifest manifest;
  std::string name;
  OutputEntry entry;
  for (std::size_t number = 2;; ++number) {
    if (text.empty()) throw damaged(number);
    FieldReader line(takeLine(text));
    if (!name.empty() && (line.tag() == "file" || line.tag() == "end")) {
      entry.made.record.answers.shrink_to_fit();
      entry.made.record.outcome.diagnostics.shrink();
      manifest.emplace_hint(manifest.end(), std::exchange(name, {}), std::exchange(entry, {}));
    }
    if (line.tag() == "end") return manifest;
    if (line.tag() == "file") {
      name = line.text();
      line.require(staysInside(name));
      entry = readEntry(line);
    } else {
      readDetail(line, entry.made);
    }
    if (!line.good() || name.empty()) throw damaged(number);
  }
}

std::string journalHeader() { return fmt::format("cobfree journal {}\n", kManifestVersion); }

std::string formatJournalLine(std::string_view path, Digest output) {
  std::string text;
  FieldWriter(text, "write") << path << output;
  return text;
}

std::multimap<std::string, Digest, std::less<>> parseJournal(std::string_view text) {
  std::multimap<std::string, Digest, std::less<>> written;
  while (!text.empty()) {
    // A line that a kill or a full disk cut short announced a write that never began.
    FieldReader line(takeLine(text));
    std::string path = line.text();
    const Digest output = line.digest();
    if (line.tag() == "write" && line.good() && staysInside(path)) written.emplace(std::move(path), output);
  }
  return written;
}

}  // namespace cobfree

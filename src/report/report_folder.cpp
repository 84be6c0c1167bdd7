#include "report/documents.h"

namespace cobfree {
namespace {

constexpr std::array kAssets{"report.css",      "page.js",         "overview.js", "member.js",
                             "outputs.js",      "merges.html",     "merges.js",   "changes.js",
                             "review_cards.js", "review_model.js", "decisions.js"};
std::string formatRow(const ReportRow& row) {
  std::string text;
  FieldWriter(text, "row") << row.evidence.inputSha256 << row.evidence.outputSha256
                           << std::uint64_t{row.evidence.hasPage} << std::uint64_t{row.evidence.hasDiff}
                           << std::uint64_t{row.evidence.decoded} << row.patch.offset << row.patch.size
                           << row.changes.offset << row.changes.size << row.items;
  return text + formatRecord(row.record);
}

ReportRow parseRow(Digest key, std::string_view text) {
  FieldReader line(takeLine(text));
  return {key,
          parseRecord(text),
          {line.text(), line.text(), line.number() != 0, line.number() != 0, line.number() != 0},
          {line.number(), line.number()},
          {line.number(), line.number()},
          line.text()};
}

/// Stands for the files of the report that are made of the members' parts.
Digest sealOf(OutputTree& tree) {
  Hasher hasher;
  for (const auto& [path, entry] : tree.manifest()) {
    if (path != "index.html" && path != "sheet.html" && path != "approved.js" && path != "run.js" &&
        !path.starts_with("report."))
      hasher.add(path + entry.file.digest.text());
  }
  return hasher.digest();
}

std::vector<SarifFile> sarifFilesOf(const Run& run) {
  const RepositoryPaths paths(run.portfolio);
  std::vector<SarifFile> files;
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    if (!result.outcome.diagnostics.empty()) files.push_back({paths.of(member), result.outcome.diagnostics});
  });
  return files;
}

[[noreturn]] void cannotWrite(const std::string& folder, const std::system_error& error) {
  throw RunError(fmt::format("cannot write the report in {}: {}", printable(folder), error.what()));
}

}  // namespace

ReportFolder::ReportFolder(const std::string& folder, bool force, const Portfolio& portfolio,
                           const ConversionOptions& options, Disk& disk) try
    : folder_(folder),
      portfolio_(portfolio),
      settingsHash_(portfolio, options),
      tree_(folder, disk, OutputTree::Use::Report, "report"),
      staged_(tree_, disk, force),
      patch_(tree_, staged_, "review.patch"),
      decodedDiff_(tree_, staged_, "decoded.diff"),
      changes_(tree_, staged_, "changes.html"),
      cache_(tree_.cache("report-members")),
      rows_(portfolio.members.size()) {
  guardSharedFiles(tree_, portfolio);
  for (const char* name : {"index.html", "changes.html", "sheet.html", "approved.js", "run.js", "report.json",
                           "report.sarif", "review.patch"})
    staged_.checkReplaceable(name);
  for (const char* name : kAssets) staged_.checkReplaceable(name);
  changes_.add(changesOpening());
} catch (const std::system_error& error) {
  cannotWrite(folder, error);
}

Observer& ReportFolder::begin() {
  whole_ = settingsHash_.ofWhole(portfolio_);
  const std::optional<std::string_view> sources = cache_.find(sealOf(tree_));
  filesAreKnown_ = sources.has_value();
  unchanged_ = whole_ != Digest() && sources == whole_.text();
  return *this;
}

void ReportFolder::guarded(const std::function<void()>& action) const {
  try {
    action();
  } catch (const std::system_error& error) {
    cannotWrite(folder_, error);
  }
}

std::string ReportFolder::pageOf(std::size_t index) const {
  return "members/" + pageNameOf(portfolio_.members[index].path);
}

InOrder ReportFolder::observe(const Delivery& delivery, const MemberResult& result) {
  const std::size_t index = delivery.index;
  const Member& member = delivery.member;
  const TextChange change = delivery.change(result);
  const bool converted = result.outcome.status == Status::Converted;
  const bool loaded =
      member.hasContent && !delivery.content.tooLarge && !result.outcome.diagnostics.has(Code::Unreadable);
  Evidence& evidence = (rows_[index] = {}).evidence;
  if (loaded) {
    evidence.inputSha256 = sha256Of(delivery.content.bytes.view());
    evidence.outputSha256 = converted ? sha256Of(delivery.bytes()) : evidence.inputSha256;
  }
  evidence.hasDiff = change.sources[1] != nullptr;
  evidence.decoded = evidence.hasDiff && !change.isPatchable;
  evidence.hasPage = change.sources[0] != nullptr && member.hasContent &&
                     (evidence.hasDiff || !result.outcome.diagnostics.empty() || !result.outcome.assumptions.empty());
  const std::vector<ReviewItem> items = itemsOfMember(delivery, result);
  if (evidence.hasPage)
    guarded([&] { staged_.put(pageOf(index), memberPage(member.path, change, result, items).view()); });
  rows_[index].items = pack(items);
  // What the destination had to say belongs to this run alone.
  const bool lasting = loaded && result.outcome == delivery.conversion.outcome;
  if (lasting) {
    rows_[index].key = keyOf(member, delivery.sourceDigest());
    rows_[index].record = {result.outcome, delivery.answers};
  }
  auto parts = std::make_shared<const std::pair<Bytes, Bytes>>(
      patchOf(member.path, change),
      changesOf(printable(member.path), evidence.hasPage ? pageNameOf(member.path) : "", items, change));
  return [this, index, parts] {
    guarded([&] {
      rows_[index].patch = patchFileOf(index).add(parts->first.view());
      rows_[index].changes = changes_.add(parts->second.view());
    });
  };
}

Recall ReportFolder::recall(std::size_t index) {
  const Member& member = portfolio_.members[index];
  if (!filesAreKnown_ || !member.fingerprint) return {.needsText = true};
  const Digest key = keyOf(member, member.fingerprint->digest);
  const std::optional<std::string_view> known = cache_.find(key);
  if (!known) return {.needsText = true};
  const ReportRow& row = rows_[index] = parseRow(key, *known);
  bool whole = changes_.hasEarlier() && patchFileOf(index).hasEarlier();
  guarded([&] { whole = whole && (!row.evidence.hasPage || staged_.isIntact(pageOf(index))); });
  return {.needsText = !whole, .record = &row.record, .certain = unchanged_};
}

InOrder ReportFolder::reuse(std::size_t index) {
  if (rows_[index].evidence.hasPage) staged_.keep(pageOf(index));
  return [this, index] {
    ReportRow& row = rows_[index];
    guarded([&] {
      row.patch = patchFileOf(index).reuse(row.patch);
      row.changes = changes_.reuse(row.changes);
    });
  };
}

void ReportFolder::writeDocument(const std::string& name, const std::function<void(const Sink&)>& write) {
  StagedTree::Writer file(staged_, name);
  write([&](std::string_view part) { file.write(part); });
  file.close();
}

Digest ReportFolder::keyOf(const Member& member, Digest source) const {
  return digestOf(source.text() + settingsHash_.of(member).text() + member.path);
}

void ReportFolder::fillCache() {
  // A row that was found, but not noted again, has its sections in files that are gone.
  cache_.forgetUses();
  cache_.put(sealOf(tree_), whole_.text());
  for (const ReportRow& row : rows_) {
    if (row.key != Digest()) cache_.put(row.key, formatRow(row));
  }
}

StagedTree::Remarks ReportFolder::finish(const Run& run) {
  StagedTree::Remarks remarks;
  guarded([&] {
    for (const auto& [file, items] : itemsOfRun(run.result.closing)) changes_.add(changesOf(file, "", items).view());
    changes_.add(changesEnding());
    changes_.close();
    patch_.close();
    decodedDiff_.close(false);
    for (const char* name : kAssets) staged_.put(name, asset(name));
    writeDocument("report.json", [&](const Sink& sink) { writeJsonReport(run, rows_, sink); });
    writeDocument("report.sarif", [&](const Sink& sink) { writeSarif(sarifFilesOf(run), sink); });
    writeDocument("sheet.html", [&](const Sink& sink) { writeSheet(run, rows_, sink); });
    staged_.put("approved.js", approvedScript(run.review));
    staged_.put("run.js", runScript(run, rows_, whole_));
    writeDocument("index.html", [&](const Sink& sink) { writeOverview(run, rows_, sink); });
    std::vector<std::string> unlisted{"decoded.diff"};
    if (tree_.manifest().empty()) {
      for (const std::string& page : filesBelow(tree_.locate("members"))) unlisted.push_back(below("members", page));
    }
    remarks = staged_.commit("index.html", unlisted);
    fillCache();
    tree_.finish();
  });
  return remarks;
}

}  // namespace cobfree

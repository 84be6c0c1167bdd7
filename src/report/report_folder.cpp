#include "report/report_folder.h"

#include <charconv>

#include "report/changes.h"
#include "report/markup.h"
#include "report/member_page.h"
#include "report/patch.h"
#include "report/sha256.h"
#include "text/paths.h"

namespace cobfree {
namespace {

constexpr std::array kAssets{"report.css", "page.js", "overview.js", "member.js", "changes.js"};
constexpr std::string_view kCache = "report-members";
constexpr std::string_view kSeal = ".cobfree/seal";
constexpr std::size_t kKeptFields = 8;

/// Stands for the files of the report that are made of the members' parts.
Digest sealOf(OutputTree& tree) {
  Hasher hasher;
  for (const auto& [path, entry] : tree.manifest()) {
    if (path != "index.html" && !path.starts_with("report.")) hasher.add(path + entry.output.text());
  }
  return hasher.digest();
}

std::size_t numberIn(std::string_view text) {
  std::size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

[[noreturn]] void cannotWrite(const std::string& folder, const std::system_error& error) {
  throw RunError(fmt::format("cannot write the report in {}: {}", printable(folder), error.what()));
}

}  // namespace

ReportFolder::ReportFolder(const std::string& folder, bool force, const Portfolio& portfolio,
                           const ConversionOptions& options, Disk& disk) try
    : folder_(folder),
      portfolio_(portfolio),
      recipes_(portfolio, options),
      tree_(folder, disk, OutputTree::Use::Report, "report"),
      staged_(tree_, disk, force),
      patch_(tree_, staged_, "review.patch"),
      decodedDiff_(tree_, staged_, "decoded.diff"),
      changes_(tree_, staged_, "changes.html"),
      earlier_(tree_.readCache(kCache)),
      evidence_(portfolio.members.size()),
      sections_(portfolio.members.size()),
      entries_(portfolio.members.size()) {
  for (const char* name : {"index.html", "changes.html", "report.json", "report.sarif", "review.patch"})
    staged_.checkReplaceable(name);
  for (const char* name : kAssets) staged_.checkReplaceable(name);
  // The sections are worth something only in the very files that they were noted for.
  const auto seal = earlier_.find(kSeal);
  if (seal == earlier_.end() || seal->second.output != sealOf(tree_)) earlier_.clear();
  changes_.add(changesOpening());
} catch (const std::system_error& error) {
  cannotWrite(folder, error);
}

Observer& ReportFolder::begin() {
  whole_ = recipes_.ofWhole(portfolio_);
  const auto seal = earlier_.find(kSeal);
  unchanged_ = whole_ != Digest() && seal != earlier_.end() && seal->second.source == whole_;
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

Observer::InOrder ReportFolder::observe(const Delivery& delivery, const MemberResult& result) {
  const std::size_t index = delivery.index;
  const Member& member = portfolio_.members[index];
  const Conversion& conversion = delivery.conversion;
  const bool converted = result.outcome.status == Status::Converted;
  const bool loaded =
      member.hasContent && !delivery.content.tooLarge && !result.outcome.diagnostics.has(Code::Unreadable);
  Evidence& evidence = evidence_[index];
  if (loaded) {
    evidence.inputSha256 = sha256Of(delivery.content.bytes.view());
    evidence.outputSha256 = converted ? sha256Of(delivery.bytes()) : evidence.inputSha256;
  }
  evidence.hasPage = hasPage(conversion) && member.hasContent;
  evidence.decoded = converted && !isPatchable(member, conversion);
  if (evidence.hasPage)
    guarded([&] { staged_.put(pageOf(index), memberPage(member, conversion, result.outcome).view()); });
  // What the destination had to say belongs to this run alone.
  const bool lasting = loaded && result.outcome == conversion.outcome;
  entries_[index] = std::make_unique<ManifestEntry>();
  if (lasting)
    *entries_[index] = {.output = {},
                        .source = delivery.sourceDigest(member),
                        .recipe = recipes_.of(member),
                        .record = {result.outcome, delivery.answers}};
  auto parts = std::make_shared<const std::pair<Bytes, Bytes>>(
      converted ? patchOf(member, delivery.content.bytes.view(), conversion) : Bytes(),
      changesOf(member, conversion, result.outcome));
  return [this, index, parts] {
    guarded([&] {
      sections_[index] = {patchFileOf(index).add(parts->first.view()), changes_.add(parts->second.view())};
    });
  };
}

Recall ReportFolder::recall(std::size_t index) {
  const Member& member = portfolio_.members[index];
  const auto found = earlier_.find(member.path);
  if (found == earlier_.end() || !member.stamp) return {.needsText = true};
  const ManifestEntry& entry = found->second;
  const std::vector<std::string>& kept = entry.kept;
  if (entry.source != member.stamp->digest || entry.recipe != recipes_.of(member) || kept.size() != kKeptFields)
    return {.needsText = true};
  evidence_[index] = {kept[0], kept[1], kept[2] == "1", kept[3] == "1"};
  sections_[index] = {{numberIn(kept[4]), numberIn(kept[5])}, {numberIn(kept[6]), numberIn(kept[7])}};
  bool whole = changes_.hasEarlier() && patchFileOf(index).hasEarlier();
  guarded([&] { whole = whole && (!evidence_[index].hasPage || staged_.isIntact(pageOf(index))); });
  return {.needsText = !whole, .record = &entry.record, .certain = unchanged_};
}

Observer::InOrder ReportFolder::reuse(std::size_t index) {
  if (evidence_[index].hasPage) staged_.keep(pageOf(index));
  return [this, index] {
    Sections& sections = sections_[index];
    guarded([&] { sections = {patchFileOf(index).reuse(sections.patch), changes_.reuse(sections.changes)}; });
  };
}

void ReportFolder::writeDocument(const std::string& name, const std::function<void(const Sink&)>& write) {
  StagedTree::Writer file(staged_, name);
  write([&](std::string_view part) { file.write(part); });
  file.close();
}

void ReportFolder::saveCache() {
  const bool reusedAll =
      unchanged_ && std::ranges::all_of(entries_, std::logical_not()) && earlier_.size() == entries_.size() + 1;
  if (reusedAll && earlier_[std::string(kSeal)].output == sealOf(tree_)) return;
  Manifest cache;
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const Member& member = portfolio_.members[index];
    if (!member.selected) continue;
    ManifestEntry entry = std::move(entries_[index] ? *entries_[index] : earlier_[member.path]);
    const Evidence& evidence = evidence_[index];
    const auto& [patch, changes] = sections_[index];
    entry.kept = {evidence.inputSha256, evidence.outputSha256, evidence.hasPage ? "1" : "0",
                  evidence.decoded ? "1" : "0"};
    for (const std::size_t number : {patch.offset, patch.size, changes.offset, changes.size})
      entry.kept.push_back(std::to_string(number));
    cache.insert_or_assign(cache.end(), member.path, std::move(entry));
  }
  cache[std::string(kSeal)].output = sealOf(tree_);
  cache[std::string(kSeal)].source = whole_;
  tree_.writeCache(kCache, cache);
}

void ReportFolder::finish(const Run& run) {
  guarded([&] {
    changes_.add(changesEnding());
    changes_.close();
    patch_.close();
    decodedDiff_.close(false);
    for (const char* name : kAssets) staged_.put(name, asset(name));
    writeDocument("report.json", [&](const Sink& sink) { writeJsonReport(run, evidence_, sink); });
    writeDocument("report.sarif", [&](const Sink& sink) { writeSarif(run, sink); });
    writeDocument("index.html", [&](const Sink& sink) { writeOverview(run, evidence_, sink); });
    std::vector<std::string> unlisted{"decoded.diff"};
    if (tree_.manifest().empty()) {
      for (const std::string& page : filesBelow(tree_.locate("members"))) unlisted.push_back(below("members", page));
    }
    staged_.commit("index.html", unlisted);
    saveCache();
    tree_.finish();
  });
}

}  // namespace cobfree

#include "sync/ledger_record.h"

#include <set>

#include "output/manifest.h"

namespace cobfree {
namespace {

constexpr std::string_view kLedgerHeader = "cobfree ledger ";
constexpr std::string_view kLedgerVersion = "1";
constexpr std::string_view kStepTag = "step-1";

/// A ledger comes with a clone, so it must not lead a run into a folder such as `.git`.
bool isPathOfMember(std::string_view path) {
  for (std::string_view rest = path; !rest.empty();) {
    if (const std::string_view name = takeUntil(rest, '/');
        contains("._", name.empty() ? '.' : name[0]) && isNeverAMember(name))
      return false;
  }
  return staysInside(path);
}

void writeHostText(FieldWriter& line, const HostText& text) {
  line << text.source << text.result << text.profile << text.pins << (text.isCobol ? "cobol" : "other");
}

/// The last field shows that the line is whole.
void writeLedgerEntry(FieldWriter& line, std::string_view path, const LedgerEntry& entry) {
  line << path << (entry.place == path ? "" : entry.place);
  if (entry.taken) writeHostText(line << "taken", *entry.taken);
  if (const std::optional<Conflict>& conflict = entry.conflict) {
    writeHostText(line << "conflict", conflict->waiting);
    line << conflict->output << conflict->file << conflict->marked << conflict->line;
  }
  line << ".";
}

std::pair<std::string, LedgerEntry> readLedgerEntry(FieldReader& line, const LedgerRecord& record) {
  const auto readHostText = [&] {
    HostText text{line.digest(), line.digest(), line.digest(), line.text()};
    const std::string kind = line.text();
    text.isCobol = kind == "cobol";
    line.require(text.isCobol || kind == "other");
    line.require(text.profile == Digest() || record.profiles.contains(text.profile));
    return text;
  };
  std::string path = line.text();
  LedgerEntry entry{line.text()};
  if (entry.place.empty()) entry.place = path;
  std::string part = line.text();
  if (part == "taken") {
    entry.taken = readHostText();
    part = line.text();
  }
  if (part == "conflict") {
    entry.conflict = {readHostText(), line.digest(), line.text(), line.digest(), line.small()};
    line.require(isPathOfMember(entry.conflict->file));
    part = line.text();
  }
  line.require(part == "." && line.atEnd() && isPathOfMember(path) && isPathOfMember(entry.place));
  return {std::move(path), std::move(entry)};
}

void readProfileLine(FieldReader& line, LedgerRecord& record) {
  const Digest digest = line.digest();
  std::string profile = line.text();
  line.require(digestOf(profile) == digest);
  if (line.good()) record.profiles.emplace(digest, std::move(profile));
}

}  // namespace

std::string formatProfileLine(std::string_view profile) {
  std::string text = "\n";
  FieldWriter(text, "profile") << digestOf(profile) << profile;
  return text;
}

std::string formatLedger(const LedgerRecord& record) {
  std::set<Digest> used;
  std::string members;
  for (const auto& [path, entry] : record.members) {
    if (entry.taken) used.insert(entry.taken->profile);
    if (entry.conflict) used.insert(entry.conflict->waiting.profile);
    FieldWriter line(members, "member");
    writeLedgerEntry(line, path, entry);
  }
  std::string text = fmt::format("{}{}\n", kLedgerHeader, kLedgerVersion);
  for (const auto& [digest, profile] : record.profiles) {
    if (used.contains(digest)) text += formatProfileLine(profile).substr(1);
  }
  return text + members + "end\n";
}

LedgerRecord parseLedger(std::string_view text, const std::string& file) {
  const auto damaged = [&](std::size_t line) {
    return RunError(
        fmt::format("{}:{}: the ledger is damaged, and nothing was changed. Take it from version control or a backup. "
                    "If there is none, delete it: no edit is overwritten, but some may become conflicts",
                    printable(file), line));
  };
  const std::string_view header = takeLine(text);
  const std::string_view version = from(header, kLedgerHeader.size());
  if (!header.starts_with(kLedgerHeader) || !allDigits(version)) throw damaged(1);
  if (version != kLedgerVersion)
    throw RunError(
        fmt::format("{} has version {}, from a later release of cobfree. Use that release", printable(file), version));
  LedgerRecord record;
  std::set<std::string> moved;
  for (std::size_t number = 2;; ++number) {
    FieldReader line(takeLine(text));
    if (line.tag() == "end" && trim(text).empty()) return record;
    if (line.tag() == "profile") {
      readProfileLine(line, record);
    } else {
      const std::size_t count = record.members.size();
      const auto added = record.members.insert(record.members.end(), readLedgerEntry(line, record));
      line.require(line.tag() == "member" && record.members.size() > count &&
                   (added->second.place == added->first || moved.insert(added->second.place).second));
    }
    if (!line.good()) throw damaged(number);
  }
}

std::string formatStep(const LedgerStep& step) {
  std::string text = "\n";
  {
    FieldWriter line(text, kStepTag);
    writeLedgerEntry(line << step.staged << step.baseBefore << step.spent, step.path, step.entry);
  }
  return text;
}

std::vector<LedgerStep> parseSteps(std::string_view text, LedgerRecord& record) {
  std::vector<LedgerStep> steps;
  while (!text.empty()) {
    FieldReader line(takeLine(text));
    if (line.tag() == "profile") readProfileLine(line, record);
    if (line.tag() != kStepTag) continue;
    LedgerStep step{line.text(), line.digest(), line.digest(), {}, {}};
    std::tie(step.path, step.entry) = readLedgerEntry(line, record);
    if (line.good() && staysInside(step.staged)) steps.push_back(std::move(step));
  }
  return steps;
}

void parseMergeFile(std::string_view text, const std::string& file, LedgerRecord& record) {
  const bool known = takeLine(text) == "cobfree merge 1";
  for (std::size_t number = 2;; ++number) {
    FieldReader line(takeLine(text));
    if (line.tag() == "end" && known) return;
    const std::string path = line.text();
    Conflict conflict{{{}, line.digest()}, {}, path + std::string(kConflictSuffix), line.digest()};
    if (line.tag() != "conflict" || !line.good() || !isPathOfMember(path))
      throw RunError(fmt::format("{}:{}: the list of conflicts is damaged. Delete it: the next run finds them again",
                                 printable(file), number));
    LedgerEntry& entry = record.members.try_emplace(path, LedgerEntry{path}).first->second;
    conflict.waiting.isCobol = !entry.taken || entry.taken->isCobol;
    // That release may have been cut short after it had settled one.
    if (entry.base() != conflict.waiting.result) entry.conflict = conflict;
  }
}

}  // namespace cobfree

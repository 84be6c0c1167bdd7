#include "sync/ledger_record.h"

#include "output/manifest.h"

namespace cobfree {
namespace {

constexpr std::string_view kLedgerHeader = "cobfree ledger ";
constexpr std::string_view kLedgerVersion = "2";
constexpr std::string_view kStepTag = "step-2";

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
  for (const Sent& sent : entry.sent) line << "sent" << sent.cards << sent.output;
  if (entry.mayHaveMoved) line << "moved";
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
  for (; part == "sent" && line.good(); part = line.text()) entry.sent.push_back({line.digest(), line.digest()});
  entry.mayHaveMoved = part == "moved";
  if (entry.mayHaveMoved) part = line.text();
  line.require(part == "." && line.atEnd() && isPathOfMember(path) && isPathOfMember(entry.place));
  return {std::move(path), std::move(entry)};
}

TreeProfile readTreeProfile(FieldReader& line) {
  TreeProfile profile{line.text(), line.text(), {}};
  while (!line.atEnd()) profile.sets.push_back(line.text());
  return profile;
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
    // Git cannot merge changes of lines that touch, so each member stands between lines that never change.
    FieldWriter(members += '\n', "at") << path;
    FieldWriter line(members, "member");
    writeLedgerEntry(line, path, entry);
  }
  std::string text = fmt::format("{}{}\n", kLedgerHeader, kLedgerVersion);
  if (record.profile) {
    FieldWriter line(text, "run");
    line << record.profile->name << record.profile->yaml;
    for (const std::string& set : record.profile->sets) line << set;
  }
  for (const auto& [digest, profile] : record.profiles) {
    if (used.contains(digest)) text += formatProfileLine(profile);
  }
  return text + members + "\nend\n";
}

std::optional<TreeProfile> parseTreeProfile(std::string_view text) {
  LedgerRecord record;
  for (takeLine(text); !text.empty() && !text.starts_with("member\t");) {
    FieldReader line(takeLine(text));
    if (line.tag() == "run") return readTreeProfile(line);
    if (line.tag() == "profile") readProfileLine(line, record);
  }
  if (record.profiles.size() != 1) return std::nullopt;
  return TreeProfile{{}, record.profiles.begin()->second, {}};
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
  if (version != kLedgerVersion && version != "1")
    throw RunError(
        fmt::format("{} has version {}, from a later release of cobfree. Use that release", printable(file), version));
  LedgerRecord record;
  std::set<std::string> moved;
  for (std::size_t number = 2;; ++number) {
    FieldReader line(takeLine(text));
    if (line.tag() == "end" && trim(text).empty()) return record;
    if (line.tag() == "profile") {
      readProfileLine(line, record);
    } else if (line.tag() == "run") {
      if (!record.profile) record.profile = readTreeProfile(line);
    } else if (line.tag() == "member") {
      auto [path, entry] = readLedgerEntry(line, record);
      const auto [own, added] = record.members.try_emplace(std::move(path), entry);
      // Git has kept the lines of two branches. Neither need fit the output, which therefore has no base.
      if (!added) own->second = {own->second.place};
      line.require(!added || entry.place == own->first || moved.insert(entry.place).second);
    } else {
      line.require(!text.empty() && (line.tag() == "at" || line.tag().empty()));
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
    if (line.tag() != kStepTag && line.tag() != "step-1") continue;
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

#include "report/review/approvals.h"

#include <re2/re2.h>

#include <chrono>

#include "portfolio/fields.h"

namespace cobfree {
namespace {

/// The tags that have been released, with the numbers of their fields.
const std::map<std::string_view, std::size_t> kFieldCounts{{"approved-1", 6},  {"approved-2", 6},  {"approved-3", 6},
                                                           {"standing-1", 4},  {"standing-2", 4},  {"objection-1", 7},
                                                           {"objection-2", 8}, {"withdrawn-1", 7}, {"withdrawn-2", 8}};

/// The ruling and its member. Calls `require` with each condition that the line must meet.
std::pair<Ruling, std::string> parseRuling(std::string_view line,
                                           const std::function<void(bool, std::string_view)>& require) {
  static const RE2 anyTag(R"((approved|standing|objection|withdrawn)-\d+)");
  static const RE2 date(R"(\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01]))");
  static const RE2 kinds("(rule|code) [a-z0-9-]+");
  static const RE2 fingerprints(R"([0-9a-f]{20}(\.([0-9a-f]{8})+(\.[0-9a-f]{8}\.\d+\.\d+)?)?)");
  FieldReader fields(line);
  require(RE2::FullMatch(std::string(fields.tag()), anyTag),
          "this is no approval or objection, which starts with a word such as approved-3 and a tab");
  require(kFieldCounts.contains(fields.tag()), "this approval is from a later release of cobfree");
  require(fields.countRest() == kFieldCounts.at(fields.tag()),
          "this approval has too few or too many fields, which tabs must part");
  const bool standing = line.starts_with("standing");
  std::string path = standing ? "" : fields.text();
  std::string kind = fields.text();
  kind += ' ' + fields.text();
  const std::string fingerprint = standing ? "" : fields.text();
  const Signature signature{fields.text(), fields.text(), fields.text()};
  require(fields.good() && RE2::FullMatch(kind, kinds), "this approval names no rule or code");
  require(standing || (!path.empty() && RE2::FullMatch(fingerprint, fingerprints)),
          "this approval has no member, or a damaged fingerprint");
  require(!trim(signature.name).empty() && RE2::FullMatch(signature.date, date),
          "this approval needs a name, and a date as YYYY-MM-DD");
  return {Ruling{std::string(line), std::move(kind), Fingerprint(fingerprint), signature}, std::move(path)};
}

/// The names under which an objection and an item find each other.
std::vector<std::string> wordKeysOf(const std::string& kind, const Fingerprint& fingerprint) {
  std::vector<std::string> keys;
  for (std::size_t at = 0; at < fingerprint.words.size(); at += Fingerprint::kHashSize)
    keys.push_back(kind + fingerprint.words.substr(at, Fingerprint::kHashSize));
  return keys.empty() ? std::vector{kind + fingerprint.text} : keys;
}

}  // namespace

void Approvals::read(std::string_view text, const std::string& file) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trimRight(takeLine(text));
    if (line.empty() || line.starts_with('#')) continue;
    auto [ruling, path] = parseRuling(line, [&](bool holds, std::string_view fault) {
      if (!holds)
        throw RunError(
            fmt::format("{}:{}: {}. Mend the line, or delete it and approve again", printable(file), number, fault));
    });
    if (line.starts_with("standing")) {
      standing_.try_emplace(ruling.kind, ruling);
    } else if (line.starts_with("approved")) {
      byPath_[path].approvals.emplace(ruling.kind + ruling.fingerprint.text, ruling);
    } else if (disputes_.emplace(line).second && line.starts_with("objection")) {
      byPath_[path].objections.push_back(std::move(ruling));
    }
  }
}

/// An approval stays with its place. Only a place that had no like one then, and has none now, may be anywhere.
const Ruling* Approvals::Rulings::approvalOf(const std::string& kind, const Fingerprint& item) const {
  for (const std::string& text : {item.text, item.former()}) {
    for (auto [at, end] = approvals.equal_range(kind + text); at != end; ++at) {
      const Fingerprint& given = at->second.fingerprint;
      if (given.words.empty() ? text == item.former()
                              : given.place == item.place || (given.count == 1 && item.count == 1))
        return &at->second;
    }
  }
  return nullptr;
}

std::vector<Stance> Approvals::judge(std::string_view path, const std::vector<ReviewItem>& items) const {
  static const Rulings none;
  const Rulings& own = byPath_.contains(path) ? byPath_.find(path)->second : none;
  std::vector<Stance> stances(items.size());
  std::vector<Fingerprint> fingerprints;
  std::multimap<std::string, std::size_t> byWords;
  for (std::size_t at = 0; at < items.size(); ++at) {
    const Fingerprint& fingerprint = fingerprints.emplace_back(items[at].fingerprint);
    stances[at].approval = own.approvalOf(items[at].kind, fingerprint);
    if (stances[at].approval == nullptr && standing_.contains(items[at].kind))
      stances[at].approval = &standing_.at(items[at].kind);
    if (own.objections.empty()) continue;
    for (std::string& key : wordKeysOf(items[at].kind, fingerprint)) byWords.emplace(std::move(key), at);
    byWords.emplace(items[at].kind + fingerprint.former(), at);
  }
  // An objection goes to the items with its words that resemble its place most.
  for (const Ruling& objection : own.objections) {
    const Fingerprint& given = objection.fingerprint;
    std::map<std::pair<bool, bool>, std::set<std::size_t>> byResemblance;
    for (const std::string& key : wordKeysOf(objection.kind, given)) {
      for (auto [one, end] = byWords.equal_range(key); one != end; ++one) {
        const Fingerprint& item = fingerprints[one->second];
        byResemblance[{item.place == given.place, item.text == given.text}].insert(one->second);
      }
    }
    if (byResemblance.empty() || disputes_.contains(withdrawalOf(objection))) continue;
    for (const std::size_t at : byResemblance.rbegin()->second) {
      // Its own place is gone, and this one was approved beside it.
      const Ruling* approval = stances[at].approval;
      const bool isOther = fingerprints[at].place != given.place && fingerprints[at].count < given.count &&
                           approval != nullptr && approval->fingerprint.count >= given.count;
      if (!isOther) stances[at].objections.push_back(&objection);
    }
  }
  return stances;
}

Approvals loadApprovals(const std::string& path) {
  const auto cannotRead = [](const std::string& file, const std::system_error& error) {
    throw RunError(fmt::format("cannot read the approvals {}: {}", printable(file), error.code().message()));
  };
  Approvals approvals;
  std::string file = path;
  try {
    for (const std::string& name : isFolder(path) ? filesBelow(path, cannotRead) : std::vector<std::string>{""}) {
      if (name.starts_with('.') || contains(name, "/.")) continue;
      file = name.empty() ? path : below(path, name);
      approvals.read(asUtf8(File::openStream(file).drain(SIZE_MAX).view()), file);
    }
  } catch (const std::system_error& error) {
    cannotRead(file, error);
  }
  return approvals;
}

std::string formatRuling(std::string_view path, const ReviewItem& item, const Signature& signature) {
  // It tells an objection from a like one that has been withdrawn.
  static const std::chrono::nanoseconds moment = std::chrono::system_clock::now().time_since_epoch();
  std::string line;
  {
    FieldWriter fields(line, path.empty() ? "standing-2" : signature.reason.empty() ? "approved-3" : "objection-2");
    if (!path.empty()) fields << path;
    fields << std::string_view(item.kind).substr(0, item.kind.find(' ')) << item.name();
    if (!path.empty()) fields << item.fingerprint;
    fields << signature.name << signature.date;
    if (!signature.reason.empty()) fields << signature.reason << std::to_string(moment / std::chrono::milliseconds(1));
  }
  line.pop_back();
  return line;
}

std::string withdrawalOf(const Ruling& objection) {
  return "withdrawn" + objection.line.substr(objection.line.find('-'));
}

std::string withLines(std::string_view text, const std::set<std::string>& added) {
  std::string result;
  auto next = added.begin();
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    for (; next != added.end() && *next < line; ++next) result += *next + '\n';
    result.append(line).push_back('\n');
  }
  for (; next != added.end(); ++next) result += *next + '\n';
  return result;
}

}  // namespace cobfree

#include "report/review/approvals.h"

#include <re2/re2.h>

#include "base/system/files.h"
#include "base/text/characters.h"
#include "base/text/paths.h"
#include "member/detect/storage.h"
#include "portfolio/fields.h"
#include "portfolio/own_files.h"
#include "report/review/review.h"

namespace cobfree {
namespace {

enum class Stance : std::uint8_t { Approved, Standing, Objection, Withdrawn };

struct Tag {
  std::string_view name;
  Stance says;
  bool ofFirstEdition;
  std::size_t fields;
};
constexpr std::array kTags{
    Tag{"approved-1", Stance::Approved, true, 6},    Tag{"approved-2", Stance::Approved, false, 6},
    Tag{"standing-1", Stance::Standing, true, 4},    Tag{"standing-2", Stance::Standing, false, 4},
    Tag{"objection-1", Stance::Objection, false, 7}, Tag{"withdrawn-1", Stance::Withdrawn, false, 7}};

std::string formatLine(Stance says, Edition edition, std::string_view path, const ReviewItem& item,
                       const Signature& signature) {
  const auto isWanted = [&](const Tag& tag) {
    return tag.says == says && tag.ofFirstEdition == (edition == Edition::First && says <= Stance::Standing);
  };
  std::string line;
  {
    FieldWriter fields(line, std::ranges::find_if(kTags, isWanted)->name);
    if (says != Stance::Standing) fields << path;
    fields << (item.isRule ? "rule" : "code") << item.name;
    if (says != Stance::Standing) fields << item.fingerprint;
    fields << signature.name << signature.date;
    if (says >= Stance::Objection) fields << signature.reason;
  }
  return line;
}

struct ApprovalLine {
  Tag tag;
  std::string path;
  std::string kind;
  std::string fingerprint;
  Signature signature;
};

/// Sets `fault` if the line is damaged.
ApprovalLine parseApprovalLine(std::string_view text, std::string_view& fault) {
  static const RE2 date(R"(\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01]))");
  static const RE2 kind("(rule|code) [a-z0-9-]+");
  static const RE2 laterTag(R"((approved|standing|objection|withdrawn)-\d+)");
  static const RE2 fingerprinted(fmt::format("[0-9a-f]{{{}}}", kFingerprintSize));
  const auto require = [&](bool holds, std::string_view otherwise) {
    if (!holds && fault.empty()) fault = otherwise;
  };
  FieldReader fields(text);
  const auto* const tag = std::ranges::find(kTags, fields.tag(), &Tag::name);
  require(tag != kTags.end(),
          RE2::FullMatch(std::string(fields.tag()), laterTag)
              ? "this approval is from a later release of cobfree"
              : "this is no approval or objection, which starts with a word such as approved-2 and a tab");
  if (tag == kTags.end()) return {};
  require(fields.countRest() == tag->fields, "this approval has too few or too many fields, which tabs must part");
  const bool standing = tag->says == Stance::Standing;
  ApprovalLine line{*tag, standing ? "" : fields.text(), fields.text(), {}, {}};
  line.kind += ' ' + fields.text();
  line.fingerprint = standing ? "" : fields.text();
  line.signature = {fields.text(), fields.text(), fields.text()};
  require(fields.good() && RE2::FullMatch(line.kind, kind), "this approval names no rule or code");
  require(standing || (!line.path.empty() && RE2::FullMatch(line.fingerprint, fingerprinted)),
          "this approval has no member, or a damaged fingerprint");
  require(!trim(line.signature.name).empty() && RE2::FullMatch(line.signature.date, date),
          "this approval needs a name, and a date as YYYY-MM-DD");
  return line;
}

}  // namespace

void Approvals::read(std::string_view text, const std::string& file) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view whole = trimRight(takeLine(text));
    if (whole.empty() || whole.starts_with('#')) continue;
    std::string_view fault;
    const ApprovalLine line = parseApprovalLine(whole, fault);
    if (!fault.empty())
      throw RunError(
          fmt::format("{}:{}: {}. Mend the line, or delete it and approve again", printable(file), number, fault));
    (line.tag.ofFirstEdition ? hasFirstEdition_ : hasSecondEdition_) = true;
    if (line.tag.says == Stance::Standing) {
      standing_.try_emplace(line.kind, line.signature);
      continue;
    }
    Decisions& decisions = byPath_[line.path][line.kind + ' ' + line.fingerprint];
    if (line.tag.says != Stance::Approved) {
      (line.tag.says == Stance::Objection ? decisions.objections : decisions.withdrawn).insert(line.signature);
    } else if (!decisions.approval) {
      decisions.approval = line.signature;
    }
  }
}

const Approvals::Decisions* Approvals::decisionsOn(std::string_view path, const ReviewItem& item) const {
  const auto member = byPath_.find(path);
  if (member == byPath_.end()) return nullptr;
  const auto own = member->second.find(item.key());
  return own == member->second.end() ? nullptr : &own->second;
}

const Signature* Approvals::find(std::string_view path, const ReviewItem& item) const {
  if (const Decisions* own = decisionsOn(path, item); own != nullptr && own->approval) return &*own->approval;
  const auto rule = standing_.empty() ? standing_.end() : standing_.find(item.kind());
  return rule == standing_.end() ? nullptr : &rule->second;
}

std::vector<Signature> Approvals::objectionsTo(std::string_view path, const ReviewItem& item) const {
  std::vector<Signature> open;
  if (const Decisions* own = decisionsOn(path, item))
    std::ranges::set_difference(own->objections, own->withdrawn, std::back_inserter(open));
  return open;
}

Approvals loadApprovals(const std::string& path) {
  const auto cannotRead = [](const std::string& file, const std::system_error& error) {
    throw RunError(fmt::format("cannot read the approvals {}: {}", printable(file), error.code().message()));
  };
  Approvals approvals;
  std::string file = path;
  try {
    const bool isFolder = statusOf(path, true).value_or(FileStatus()).kind == FileKind::Folder;
    for (const std::string& name : isFolder ? filesBelow(path, cannotRead) : std::vector<std::string>{""}) {
      if (name.starts_with('.') || contains(name, "/.")) continue;
      file = isFolder ? below(path, name) : path;
      approvals.read(asUtf8(File::openStream(file).drain(SIZE_MAX).view()), file);
    }
  } catch (const std::system_error& error) {
    cannotRead(file, error);
  }
  return approvals;
}

std::string formatDecision(std::string_view path, const ReviewItem& item, const Signature& signature, Edition edition) {
  return formatLine(signature.reason.empty() ? Stance::Approved : Stance::Objection, edition, path, item, signature);
}

std::string formatWithdrawal(std::string_view path, const ReviewItem& item, const Signature& objection) {
  return formatLine(Stance::Withdrawn, Edition::Second, path, item, objection);
}

std::string formatStandingApproval(const ReviewItem& item, const Signature& signature, Edition edition) {
  return formatLine(Stance::Standing, edition, {}, item, signature);
}

std::string withLines(std::string_view text, const std::set<std::string>& added, const std::set<std::string>& removed) {
  std::string result;
  auto next = added.begin();
  while (!text.empty()) {
    const std::string line = std::string(takeLine(text)) + '\n';
    for (; next != added.end() && *next < line; ++next) result += *next;
    if (!removed.contains(line) && !added.contains(line)) result += line;
  }
  for (; next != added.end(); ++next) result += *next;
  return result;
}

}  // namespace cobfree

#include <set>

#include "base/system/file_lock.h"
#include "base/system/files.h"
#include "base/system/lifetime.h"
#include "base/system/terminal.h"
#include "base/text/characters.h"
#include "base/text/glob.h"
#include "base/text/paths.h"
#include "cli/commands.h"
#include "cli/setup.h"
#include "member/detect/storage.h"
#include "output/replace.h"
#include "report/review/changes.h"
#include "report/summary.h"

namespace cobfree {
namespace {

/// The rules and codes that the options name, as `ReviewItem::kind` spells them.
std::set<std::string> namedKinds(const Arguments& arguments) {
  std::set<std::string> kinds;
  for (const bool isRule : {true, false}) {
    const char* option = isRule ? "rule" : "code";
    std::vector<std::string_view> known;
    for (std::size_t at = 0; at < (isRule ? kRuleCount : catalogue().size()); ++at)
      known.push_back(isRule ? nameOf(static_cast<Rule>(at)) : catalogue()[at].name);
    for (const std::string& name : arguments.all(option)) {
      if (std::ranges::count(known, name) == 0)
        throw RunError(
            fmt::format("there is no {} '{}'; did you mean {}?", option, printable(name), nearestName(name, known)));
      kinds.insert(ReviewItem{isRule, name, {}}.kind());
    }
  }
  return kinds;
}

std::string contentOf(const std::string& file, bool mayBeMissing) {
  try {
    return mayBeMissing && !statusOf(file) ? "" : asUtf8(File::open(file).readAll().view());
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot read {}: {}", printable(file), error.code().message()));
  }
}

Signature signatureOf(const Arguments& arguments) {
  Signature signature{std::string(trim(arguments.value("by"))), today(), std::string(trim(arguments.value("object")))};
  if (signature.name.empty() || findInvalidUtf8(signature.name) != kNone)
    throw RunError("approve needs --by NAME, in UTF-8");
  if (arguments.has("object") && (signature.reason.empty() || findInvalidUtf8(signature.reason) != kNone))
    throw RunError("--object needs a reason, in UTF-8");
  for (const auto& [one, other] : {std::pair("standing", "member"),
                                   {"standing", "line"},
                                   {"standing", "object"},
                                   {"standing", "withdraw"},
                                   {"object", "withdraw"}}) {
    if (arguments.has(one) && arguments.has(other))
      throw RunError(
          fmt::format("--{} and --{} do not go together{}", one, other,
                      one == std::string_view("standing") ? ": a standing approval covers a whole rule" : ""));
  }
  return signature;
}

/// The lines that one run of `approve` adds to a file, and takes out of it.
class Approving {
 public:
  /// An approval is of the edition of the report that its reviewer saw.
  Approving(const Arguments& arguments, const Approvals& earlier, Signature signature, Edition edition)
      : arguments_(arguments),
        earlier_(earlier),
        signature_(std::move(signature)),
        edition_(edition),
        kinds_(namedKinds(arguments)),
        members_(arguments.all("member")),
        line_(arguments.number("line", 0, kMostLines)) {
    for (const std::string_view kind : kinds_) {
      if (arguments.has("standing")) stand({kind.starts_with("rule"), from(kind, kind.find(' ') + 1), {}});
    }
  }

  void take(const ListedItem& listed) {
    const auto& [path, item, line] = listed;
    if ((!kinds_.empty() && !kinds_.contains(item.kind())) || (!members_.empty() && !members_.matches(path)) ||
        (line_ != 0 && line != line_))
      return;
    selectsAny_ = true;
    std::vector<Signature> objections = earlier_.objectionsTo(path, item);
    outweighed_ += objections.empty() ? 0 : 1;
    std::erase_if(objections, [&](const Signature& one) { return one.name != signature_.name; });
    if (arguments_.has("withdraw")) {
      for (const Signature& own : objections) added_.insert(formatWithdrawal(path, item, own));
    } else if (arguments_.has("object")) {
      if (std::ranges::count(objections, signature_.reason, &Signature::reason) > 0) return;
      added_.insert(formatDecision(path, item, signature_, edition_));
      removed_.insert(formatWithdrawal(path, item, signature_));
    } else if (arguments_.has("standing") && (item.isRule || !kinds_.empty())) {
      // Nobody can have looked at an error that is still to come, so a code stands only if it is named.
      stand(item);
    } else if (earlier_.find(path, item) == nullptr) {
      added_.insert(formatDecision(path, item, signature_, edition_));
    }
  }

  [[nodiscard]] std::string applyTo(std::string_view text) const { return withLines(text, added_, removed_); }

  void tell(const std::string& file) const {
    const bool approves = !arguments_.has("object") && !arguments_.has("withdraw");
    if (!selectsAny_ && !arguments_.has("standing") && (!kinds_.empty() || !members_.empty() || line_ != 0))
      printMessage("cobfree: warning: the report has nothing that these options select\n");
    if (approves && outweighed_ > 0)
      printMessage(fmt::format(
          "cobfree: warning: {} an objection, which outweighs any approval until its author runs --withdraw\n",
          counted(outweighed_, "item has", "items have")));
    printResult(fmt::format("{} added to {}\n",
                            counted(added_.size(), approves                   ? "approval"
                                                   : arguments_.has("object") ? "objection"
                                                                              : "withdrawal"),
                            printable(file)));
  }

 private:
  void stand(const ReviewItem& item) {
    if (!earlier_.standing().contains(item.kind())) added_.insert(formatStandingApproval(item, signature_, edition_));
  }

  const Arguments& arguments_;
  const Approvals& earlier_;
  Signature signature_;
  Edition edition_;
  std::set<std::string> kinds_;
  GlobSet members_;
  std::size_t line_;
  std::set<std::string> added_;
  std::set<std::string> removed_;
  bool selectsAny_ = false;
  std::size_t outweighed_ = 0;
};

}  // namespace

ExitStatus runApprove(const Arguments& arguments) {
  if (arguments.operands.size() != 2)
    throw RunError("approve needs the folder of a report, and the file to add to: REPORT FILE");
  const Signature signature = signatureOf(arguments);
  const std::string& report = arguments.operands[0];
  const std::string& file = arguments.operands[1];
  const bool namesPage = statusOf(report, true).value_or(FileStatus()).kind == FileKind::Regular;
  const std::string page = contentOf(below(namesPage ? folderOf(report) : report, "changes.html"), false);
  std::optional<FileLock> lock;
  try {
    lock.emplace(file);
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot write {}: {}", printable(file), error.what()));
  }
  const std::string text = contentOf(file, true);
  Approvals earlier;
  earlier.read(text, file);
  Approving approving(arguments, earlier, signature, editionOf(page));
  readItems(page, [&](const ListedItem& item) { approving.take(item); });
  replaceNamedFile(file, approving.applyTo(text), std::nullopt);  // The lock keeps other runs away.
  approving.tell(file);
  return kAllWell;
}

}  // namespace cobfree

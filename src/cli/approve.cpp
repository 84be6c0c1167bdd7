
#include "base/system/lifetime.h"
#include "base/system/process.h"
#include "cli/setup.h"
#include "output/replace.h"
#include "report/review/review.h"

namespace cobfree {
namespace {

/// The rules and codes that the options name, as the kinds of items.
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
      kinds.insert(fmt::format("{} {}", option, name));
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

/// The lines that one run of `approve` adds to a file.
class Approving {
 public:
  Approving(const Arguments& arguments, const Approvals& earlier, Signature signature)
      : arguments_(arguments),
        earlier_(earlier),
        signature_(std::move(signature)),
        kinds_(namedKinds(arguments)),
        members_(arguments.all("member")),
        line_(arguments.number("line", 0, kMostLines)) {
    for (const std::string& kind : kinds_) {
      if (arguments.has("standing")) stand({kind});
    }
  }

  void take(const std::string& path, const std::vector<ReviewItem>& items) {
    if (!members_.empty() && !members_.matches(path)) return;
    const std::vector<Stance> stances = earlier_.judge(path, items);
    for (std::size_t at = 0; at < items.size(); ++at) {
      if ((kinds_.empty() || kinds_.contains(items[at].kind)) && (line_ == 0 || items[at].line == line_))
        decide(path, items[at], stances[at]);
    }
  }

  [[nodiscard]] std::string applyTo(std::string_view text) const { return withLines(text, added_); }

  void tell(const std::string& file) const {
    const bool approves = !arguments_.has("object") && !arguments_.has("withdraw");
    if (!selectsAny_ && !arguments_.has("standing") && (!kinds_.empty() || !members_.empty() || line_ != 0))
      printMessage("cobfree: warning: the report has nothing that these options select\n");
    if (approves && !outweighed_.empty())
      printMessage(fmt::format(
          "cobfree: warning: {} an objection, which outweighs any approval until its author runs --withdraw\n",
          counted(outweighed_.size(), "item has", "items have")));
    printResult(fmt::format("{} added to {}\n",
                            counted(added_.size(), approves                   ? "approval"
                                                   : arguments_.has("object") ? "objection"
                                                                              : "withdrawal"),
                            printable(file)));
  }

 private:
  void decide(const std::string& path, const ReviewItem& item, Stance stance) {
    selectsAny_ = true;
    std::vector<const Ruling*>& objections = stance.objections;
    if (!objections.empty()) outweighed_.insert(path + item.fingerprint);
    std::erase_if(objections, [&](const Ruling* one) { return one->signature.name != signature_.name; });
    const auto hasReason = [&](const Ruling* one) { return one->signature.reason == signature_.reason; };
    if (arguments_.has("withdraw")) {
      for (const Ruling* own : objections) added_.insert(withdrawalOf(*own));
    } else if (arguments_.has("standing") && (item.kind.starts_with("rule") || !kinds_.empty())) {
      // Nobody can have looked at an error that is still to come, so a code stands only if it is named.
      stand(item);
    } else if (arguments_.has("object") ? std::ranges::none_of(objections, hasReason) : stance.approval == nullptr) {
      added_.insert(formatRuling(path, item, signature_));
    }
  }

  void stand(const ReviewItem& item) {
    if (!earlier_.standing().contains(item.kind)) added_.insert(formatRuling({}, item, signature_));
  }

  const Arguments& arguments_;
  const Approvals& earlier_;
  Signature signature_;
  std::set<std::string> kinds_;
  GlobSet members_;
  std::size_t line_;
  std::set<std::string> added_;
  bool selectsAny_ = false;
  std::set<std::string> outweighed_;
};

}  // namespace

ExitStatus runApprove(const Arguments& arguments) {
  if (arguments.operands.size() != 2)
    throw RunError("approve needs the folder of a report, and the file to add to: REPORT FILE");
  const Signature signature = signatureOf(arguments);
  const std::string& report = arguments.operands[0];
  const std::string& file = arguments.operands[1];
  const bool namesPage = statusAt(report, true).kind == FileKind::Regular;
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
  Approving approving(arguments, earlier, signature);
  readItems(page, [&](const std::string& path, const std::vector<ReviewItem>& items) { approving.take(path, items); });
  replaceNamedFile(file, approving.applyTo(text), std::nullopt);  // The lock keeps other runs away.
  approving.tell(file);
  return kAllWell;
}

}  // namespace cobfree

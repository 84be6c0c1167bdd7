#include "report/messages.h"

#include "report/summary.h"

namespace cobfree {
namespace {

constexpr std::size_t kMembersPerError = 5;
constexpr std::size_t kRemarksPerCode = 3;
constexpr std::size_t kErrorsPerMember = 5;

}  // namespace

void Messages::add(std::string_view file, const Diagnostics& diagnostics) {
  std::size_t errors = 0;
  std::size_t more = 0;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::Error && ++errors > kErrorsPerMember &&
        tallies_[diagnostic.code].lastFile == file && tallies_[diagnostic.code].hidden == 0) {
      ++more;
    } else {
      add(file, diagnostic);
    }
  }
  if (more > 0) errors_ += fmt::format("{}: and {}\n", file, counted(more, "more error"));
}

void Messages::add(std::string_view file, const Diagnostic& diagnostic) {
  const bool error = diagnostic.severity == Severity::Error;
  if (!error && errorsOnly_) return;
  Tally& tally = tallies_[diagnostic.code];
  const bool otherFile = std::exchange(tally.lastFile, file) != file;
  tally.severity = diagnostic.severity;
  tally.shown += otherFile || !error ? 1 : 0;
  if (diagnostic.code == Code::OutOfDate) {
    const std::string text = render(diagnostic, file, colour_);
    errors_ += text.substr(0, text.find('\n') + 1);
  } else if (tally.shown <= (error ? kMembersPerError : kRemarksPerCode)) {
    (error ? errors_ : remarks_) += render(diagnostic, file, colour_);
  } else {
    tally.hiddenMembers += otherFile || tally.hidden == 0 ? 1 : 0;
    ++tally.hidden;
  }
}

std::string Messages::text() const {
  std::string remarks = remarks_;
  std::string errors = errors_;
  for (const auto& [code, tally] : tallies_) {
    if (tally.hidden == 0) continue;
    const CodeInfo& info = describe(code);
    const std::string members = counted(tally.hiddenMembers, "member");
    if (tally.severity == Severity::Error) {
      errors +=
          fmt::format("error: {} more {} the same cause [{}]; --report lists them\n       = {}\n", tally.hiddenMembers,
                      tally.hiddenMembers == 1 ? "member has" : "members have", info.name, info.remedy);
    } else {
      remarks += fmt::format("{}: {} more [{}] in {}; --report lists them\n", nameOf(tally.severity), tally.hidden,
                             info.name, members);
    }
  }
  return remarks + errors;
}

}  // namespace cobfree

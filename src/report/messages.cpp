#include "report/messages.h"

#include "report/summary.h"

namespace cobfree {
namespace {

constexpr std::size_t kRemarksPerCode = 3;
constexpr std::size_t kErrorsPerMember = 5;
/// Later errors of a code take one line each.
constexpr std::size_t kFullErrorsPerCode = 20;

}  // namespace

void Messages::add(std::string_view file, const Diagnostics& diagnostics) {
  std::size_t errors = 0;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity != Severity::Error || ++errors <= kErrorsPerMember) add(file, diagnostic);
  }
  if (errors > kErrorsPerMember)
    errors_ += fmt::format("{}: and {}\n", file, counted(errors - kErrorsPerMember, "more error"));
}

void Messages::add(std::string_view file, const Diagnostic& diagnostic) {
  Tally& tally = tallies_[diagnostic.code];
  if (diagnostic.severity == Severity::Error) {
    const std::string text = render(diagnostic, file, colour_);
    const bool brief = ++tally.shown > (diagnostic.code == Code::OutOfDate ? 0 : kFullErrorsPerCode);
    errors_ += brief ? text.substr(0, text.find('\n') + 1) : text;
  } else if (errorsOnly_) {
    return;
  } else if (tally.shown < kRemarksPerCode) {
    ++tally.shown;
    remarks_ += render(diagnostic, file, colour_);
  } else {
    ++tally.hidden;
    if (tally.lastFile != file) ++tally.hiddenMembers;
    tally.lastFile = file;
  }
}

std::string Messages::text() const {
  std::string text = remarks_;
  for (const auto& [code, tally] : tallies_) {
    if (tally.hidden == 0) continue;
    text += fmt::format("{}: {} more [{}] in {}; --report lists them\n", nameOf(describe(code).severity), tally.hidden,
                        describe(code).name, counted(tally.hiddenMembers, "member"));
  }
  return text + errors_;
}

}  // namespace cobfree

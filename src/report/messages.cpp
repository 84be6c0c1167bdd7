#include "report/messages.h"

#include <fmt/ranges.h>

#include "report/summary.h"

namespace cobfree {
namespace {

constexpr std::size_t kMembersPerError = 5;
constexpr std::size_t kRemarksPerCode = 3;
constexpr std::size_t kErrorsPerMember = 5;
/// About a screenful, at four lines each.
constexpr std::size_t kMostMessages = 16;

/// Each of these is one line, and names something to do, so none is left out.
bool isListed(Code code) {
  return code == Code::OutOfDate || code == Code::MergeConflict || code == Code::OutputRestored;
}

}  // namespace

void Messages::add(std::string_view file, const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) add(file, diagnostic);
}

void Messages::add(std::string_view file, const Diagnostic& diagnostic) {
  const bool error = diagnostic.severity == Severity::Error;
  if (!error && errorsOnly_) return;
  if (error) errorsOfLast_ = std::exchange(lastFileWithError_, file) == file ? errorsOfLast_ + 1 : 1;
  Tally& tally = tallies_[diagnostic.code];
  const bool otherFile = std::exchange(tally.lastFile, file) != file;
  tally.severity = diagnostic.severity;
  tally.members += otherFile ? 1 : 0;
  ++tally.total;
  const bool listed = isListed(diagnostic.code);
  if (!listed && (error ? tally.members > kMembersPerError || (errorsOfLast_ > kErrorsPerMember && !otherFile)
                        : tally.total > kRemarksPerCode))
    return;
  const std::string text = render(diagnostic, file, colour_);
  const bool isExample = listed || (diagnostic.severity != Severity::Note && (!error || errorsOfLast_ == 1) &&
                                    !std::exchange(tally.hasExample, true));
  shown_.push_back({diagnostic.code, listed ? text.substr(0, text.find('\n') + 1) : text, isExample});
}

std::string Messages::text() const {
  const auto isLong = [](const Shown& one) { return !isListed(one.code); };
  const bool examplesOnly = static_cast<std::size_t>(std::ranges::count_if(shown_, isLong)) > kMostMessages;
  std::map<Code, std::size_t> counts;
  std::string remarks;
  std::string errors;
  for (const Shown& one : shown_) {
    if (examplesOnly && !one.isExample) continue;
    ++counts[one.code];
    (tallies_.at(one.code).severity == Severity::Error ? errors : remarks) += one.text;
  }
  std::map<Severity, std::vector<std::string>> rest;
  for (const auto& [code, tally] : tallies_) {
    if (tally.total > counts[code])
      rest[tally.severity].push_back(fmt::format("{} more [{}]", tally.total - counts[code], describe(code).name));
  }
  for (const auto& [severity, parts] : rest)
    (severity == Severity::Error ? errors : remarks) +=
        fmt::format("{}: {}; --report lists them\n", nameOf(severity), fmt::join(parts, ", "));
  return remarks + errors;
}

std::string messagesOfRun(const Run& run, bool colour, bool errorsOnly) {
  const Closing& closing = run.result.closing;
  Messages news(colour, errorsOnly);
  Messages old(colour, errorsOnly);
  Messages alarms(colour, false);
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    const bool isOld = closing.hadEarlierRun && result.change == Change::None && !result.written &&
                       result.placement <= Placement::Kept && !result.outcome.diagnostics.has(Code::OutOfDate);
    if (!result.outcome.diagnostics.empty()) (isOld ? old : news).add(member.shownName(), result.outcome.diagnostics);
  });
  for (const auto& [file, diagnostic] : closing.diagnostics) news.add(file, diagnostic);
  for (const auto& [file, alarm] : closing.alarms) alarms.add(file, alarm);
  const std::string first = news.text() + alarms.text();
  const std::string rest = old.text();
  return first + (first.empty() || rest.empty() ? "" : "Of members that have not changed since the last run:\n") + rest;
}

}  // namespace cobfree

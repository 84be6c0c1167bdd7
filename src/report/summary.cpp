#include "report/summary.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "base/text/ascii.h"
#include "report/member_page.h"

namespace cobfree {
namespace {

/// A refused member counts under its first error alone, since the others often follow from that.
void addCauses(Summary& summary, const Member& member, const Diagnostics& diagnostics) {
  const Diagnostic* error = diagnostics.first(Severity::Error);
  std::set<Code> seen;
  for (const Diagnostic& one : diagnostics) {
    if ((error != nullptr ? &one != error : one.severity != Severity::Warning) || !seen.insert(one.code).second)
      continue;
    Summary::Cause& cause = summary.causes[one.code];
    cause.severity = std::max(cause.severity, one.severity);
    if (cause.members++ == 0)
      cause.firstPlace = member.shownName() + (one.location.line == 0 ? "" : fmt::format(":{}", one.location.line));
  }
}

std::string actionTable(const Summary& summary) {
  std::vector<std::pair<Code, Summary::Cause>> causes(summary.causes.begin(), summary.causes.end());
  std::ranges::stable_sort(causes, std::greater(), [](const auto& one) {
    return std::tuple(one.second.severity, !followsFromAnother(one.first), one.second.members);
  });
  std::string text = causes.empty() ? "" : "What needs action (`cobfree explain CODE` says which):\n";
  for (const auto& [code, cause] : causes) {
    text += fmt::format("  {:<7} {:<21} {:>5} {:<7}  {}\n", nameOf(cause.severity), describe(code).name, cause.members,
                        cause.members == 1 ? "member" : "members",
                        followsFromAnother(code) ? "only because another member stays as it is"
                                                 : (cause.members == 1 ? "" : "such as ") + cause.firstPlace);
  }
  return text;
}

std::string lineOfUnknownWords(const Summary& summary) {
  constexpr std::size_t kMostShown = 6;
  std::vector<std::pair<std::string, std::size_t>> words(summary.unknownWords.begin(), summary.unknownWords.end());
  std::ranges::stable_sort(words, std::greater(), [](const auto& word) { return word.second; });
  std::string text;
  for (const auto& [word, count] : std::span(words).first(std::min(words.size(), kMostShown)))
    text += fmt::format("{}{} ({})", text.empty() ? "  words of a dialect, with their members: " : ", ", word, count);
  return text.empty() ? "" : text + '\n';
}

/// How many members have each form, and what would make the others free.
std::string linesOfForms(const Summary& summary) {
  constexpr std::array<std::string_view, kFormReasonCount> kRemedies{
      "", "for a precompiler or library system; if yours reads free form, set target.exec_blocks: free",
      "for a missing period; the warnings name the places", "because of target.form"};
  if (summary.forms.empty()) return {};
  std::string text = fmt::format("  forms: {} free, {} dual, {} left as {}\n", summary.of(ResultForm::Free),
                                 summary.of(ResultForm::Dual), summary.of(ResultForm::AsItIs),
                                 summary.of(ResultForm::AsItIs) == 1 ? "it is" : "they are");
  std::map<FormReason, std::size_t> reasons;
  for (const auto& [choice, count] : summary.forms) reasons[choice.reason] += count;
  reasons.erase(FormReason::None);
  for (const auto& [reason, count] : reasons)
    text += fmt::format("    {} not free {}\n", count, kRemedies.at(static_cast<std::size_t>(reason)));
  return text;
}

std::string linesOfReview(const Review& review) {
  if (review.approvals == nullptr) return {};
  std::string text =
      fmt::format("  review: {} approved, {} not approved{}\n", review.approved, review.unapproved,
                  review.objections.empty() ? "" : ", " + counted(review.objections.size(), "objection"));
  if (review.postponed > 0)
    text += fmt::format("  all approvals are of release 1.2.0; with the first newer one, {} will need approving too\n",
                        counted(review.postponed, "more item"));
  return text;
}

std::string listOfUpload(const Closing& closing) {
  if (!closing.toSend) return {};
  if (closing.toSend->empty()) return "No member differs from the host's.\n";
  std::string text =
      fmt::format("{} from the host's:\n", counted(closing.toSend->size(), "member differs", "members differ"));
  for (const std::string& path : *closing.toSend) text += fmt::format("  {}\n", printable(path));
  return text;
}

constexpr std::size_t kMembersPerError = 5;
constexpr std::size_t kRemarksPerCode = 3;
constexpr std::size_t kErrorsPerMember = 5;
/// About a screenful, at four lines each.
constexpr std::size_t kMostMessages = 16;

/// Each of these is one line, and names something to do, so none is left out.
bool isListed(Code code) {
  return code == Code::OutOfDate || code == Code::MergeConflict || code == Code::MaybeMoved ||
         code == Code::OutputRestored;
}

}  // namespace

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::size_t Summary::of(ResultForm form) const {
  std::size_t sum = 0;
  for (const auto& [choice, count] : forms) sum += choice.form == form ? count : 0;
  return sum;
}

Summary summarise(const Portfolio& portfolio, const BatchResult& result, bool crossChecked) {
  Summary summary;
  summary.crossChecked = crossChecked;
  const auto tally = [&](const Diagnostic& diagnostic) {
    ++summary.bySeverity.at(static_cast<std::size_t>(diagnostic.severity));
    summary.outOfDate += diagnostic.code == Code::OutOfDate ? 1 : 0;
    summary.misleading += diagnostic.code == Code::MisleadingIndentation ? 1 : 0;
    summary.unannounced += diagnostic.code == Code::DirectiveMissing ? 1 : 0;
    summary.disagreed += diagnostic.code == Code::CompilerDisagrees ? 1 : 0;
    summary.notChecked += diagnostic.code == Code::NotCrossChecked ? 1 : 0;
  };
  for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
    if (!portfolio.members[index].selected) continue;
    const MemberResult& member = result.members[index];
    const Outcome& outcome = member.outcome;
    ++summary.members;
    ++summary.byStatus.at(static_cast<std::size_t>(outcome.status));
    for (std::size_t i = 0; i < kCountCount; ++i) summary.counts.values.at(i) += outcome.counts.values.at(i);
    std::ranges::for_each(outcome.diagnostics, tally);
    addCauses(summary, portfolio.members[index], outcome.diagnostics);
    for (const Pin& pin : outcome.reading.chosenPins()) ++summary.readings[pin.yaml()];
    if (outcome.diagnostics.has(Code::Dialect)) {
      for (const std::string& word : outcome.unknownWords) ++summary.unknownWords[word];
    }
    summary.questions.add(portfolio.members[index].path, outcome);
    if (outcome.form) ++summary.forms[*outcome.form];
    ++summary.byPlacement.at(static_cast<std::size_t>(member.placement));
    ++summary.byShownStatus[shownStatus(member)];
    summary.written += member.written ? 1 : 0;
    summary.added += member.change == Change::New ? 1 : 0;
    summary.changed += member.change == Change::Changed ? 1 : 0;
    summary.agreed +=
        crossChecked && outcome.status == Status::Converted && !outcome.diagnostics.has(Code::NotCrossChecked) ? 1 : 0;
  }
  for (const auto& [file, diagnostic] : result.closing.diagnostics) tally(diagnostic);
  for (const auto& [file, diagnostic] : result.closing.alarms) tally(diagnostic);
  return summary;
}

std::string summaryText(const Run& run, const std::string& notices) {
  const Summary& summary = run.summary;
  const Closing& closing = run.result.closing;
  std::string text =
      fmt::format("{}: {} converted and verified, {} unchanged, {} skipped, {} refused\n",
                  counted(summary.members, "file"), summary.of(Status::Converted), summary.of(Status::Unchanged),
                  summary.of(Status::Skipped), summary.of(Status::Refused));
  std::vector<std::string> parts;
  const auto add = [&](std::uint64_t count, std::string_view noun, std::string_view plural) {
    if (count > 0) parts.push_back(counted(count, noun, plural));
  };
  const auto endLine = [&] {
    if (!parts.empty()) text += fmt::format("  {}\n", fmt::join(std::exchange(parts, {}), ", "));
  };
  add(summary.counts[Count::Lines], "line", "lines");
  add(summary.counts[Count::LiteralsJoined], "literal joined", "literals joined");
  add(summary.counts[Count::CommentEntries], "comment-entry", "comment-entries");
  add(summary.counts[Count::IdsKept], "ID kept", "IDs kept");
  add(summary.counts[Count::IdsDropped], "ID dropped", "IDs dropped");
  add(summary.counts[Count::NumbersDropped], "number dropped", "numbers dropped");
  add(summary.counts[Count::Islands], "island", "islands");
  endLine();
  if (run.direction == Direction::ToFree) text += linesOfForms(summary);
  for (const auto& [pin, count] : summary.readings) parts.push_back(fmt::format("{} with {}", count, pin));
  if (!parts.empty()) parts[0].insert(0, "not read in the usual way: ");
  endLine();
  text += lineOfUnknownWords(summary);
  if (summary.misleading > 0)
    text += fmt::format("  misleading indentation in {}; `cobfree check` shows them\n",
                        counted(summary.misleading, "place"));
  if (summary.unannounced > 0)
    text += fmt::format(
        "  free form without a SOURCE directive in {}. Does the build pass a flag? Then set target.directive: none\n",
        counted(summary.unannounced, "program"));
  if (summary.crossChecked) {
    text += fmt::format("  the compiler agrees on {} and disagrees on {}; {} not cross-checked\n", summary.agreed,
                        summary.disagreed, summary.notChecked);
  }
  if (closing.hadEarlierRun) {
    text += fmt::format("  since the last run: {} new, {} changed, {} gone; {} written, {} pruned\n", summary.added,
                        summary.changed, closing.gone.size(), summary.written, closing.pruned);
  }
  if (summary.of(Placement::Kept) + summary.of(Placement::Merged) + summary.of(Placement::Conflict) > 0) {
    text += fmt::format("  edited outputs: {} kept, {} merged, {} in conflict\n", summary.of(Placement::Kept),
                        summary.of(Placement::Merged), summary.of(Placement::Conflict));
  }
  add(summary.of(Severity::Error), "error", "errors");
  add(summary.of(Severity::Warning), "warning", "warnings");
  add(summary.of(Placement::NotWritten), "file not written", "files not written");
  add(summary.outOfDate, "file out of date", "files out of date");
  endLine();
  text += linesOfReview(run.review);
  return text + notices + listOfUpload(closing) + summary.questions.text() + actionTable(summary);
}

void Messages::add(std::string_view file, const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) add(file, diagnostic);
}

void Messages::add(std::string_view file, const Diagnostic& diagnostic) {
  const bool error = diagnostic.severity == Severity::Error;
  if (!error && errorsOnly_ && diagnostic.code != Code::OutputRestored) return;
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

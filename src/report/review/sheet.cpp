#include <fmt/ranges.h>

#include <set>

#include "base/system/sha256.h"
#include "base/text/characters.h"
#include "base/text/paths.h"
#include "member/member.h"
#include "report/documents.h"
#include "report/markup.h"

namespace cobfree {
namespace {

using Lines = std::vector<std::string>;

/// The sheet has one page, and report.json the rest.
void appendList(Bytes& page, Lines lines, std::string_view ifNone) {
  constexpr std::size_t kMostLines = 7;
  constexpr std::size_t kLongestLine = 200;
  if (const std::size_t count = lines.size(); count > kMostLines) {
    lines.resize(kMostLines - 1);
    lines.push_back(fmt::format("and {} more", count - lines.size()));
  }
  if (lines.empty()) lines.emplace_back(ifNone);
  for (const std::string& line : lines) {
    const std::size_t size = fittingSize(line, kLongestLine, Charset::Utf8, Columns::Characters);
    page.append("<li>");
    appendHtml(page, printable(line.substr(0, size)) + (size < line.size() ? "..." : ""));
    page.append("</li>");
  }
}

std::size_t countShownAs(const Summary& summary, std::string_view status) {
  const auto found = summary.byShownStatus.find(status);
  return found == summary.byShownStatus.end() ? 0 : found->second;
}

/// The tiles of the overview.
std::string lineOfStatuses(const Summary& summary) {
  std::string text = fmt::format("{}: {} converted and verified, {} unchanged, {} skipped, {} refused",
                                 counted(summary.members, "file"), countShownAs(summary, "converted"),
                                 countShownAs(summary, "unchanged"), countShownAs(summary, "skipped"),
                                 countShownAs(summary, "refused"));
  for (const auto& [status, words] : {std::pair("kept", "edited and kept"),
                                      {"merged", "edited and merged"},
                                      {"conflict", "in conflict"},
                                      {"not-written", "not written"}}) {
    if (const std::size_t count = countShownAs(summary, status); count > 0)
      text += fmt::format(", {} {}", count, words);
  }
  return text;
}

std::string sourcesOf(const Portfolio& portfolio) {
  std::set<std::string> sources;
  for (const Portfolio::Root& root : portfolio.roots) {
    if (!root.outside)
      sources.insert(printable(fileNameOf(normalPath(root.folder)) == root.name ? normalPath(root.folder) : root.name));
  }
  return fmt::format("{}", fmt::join(sources, ", "));
}

std::size_t openConflictsOf(const Run& run) {
  const auto isConflict = [](const auto& said) { return said.second.code == Code::MergeConflict; };
  return run.summary.of(Placement::Conflict) +
         static_cast<std::size_t>(std::ranges::count_if(run.result.closing.diagnostics, isConflict));
}

std::string verdictOf(const Run& run) {
  const Review& review = run.review;
  const std::size_t conflicts = openConflictsOf(run);
  return fmt::format(
      "{} {}. {}.",
      review.unapproved == 0 ? fmt::format("All {} changes, warnings and errors are approved.", review.approved)
                             : fmt::format("{} of {} changes, warnings and errors are not approved.", review.unapproved,
                                           review.approved + review.unapproved),
      conflicts == 0 ? "No conflict is open" : counted(conflicts, "member has", "members have") + " an open conflict",
      review.objections.empty() ? "There is no objection"
                                : counted(review.objections.size(), "objection stands", "objections stand"));
}

Lines objectionLines(const Review& review) {
  Lines lines;
  for (const auto& [path, key, signature] : review.objections)
    lines.push_back(fmt::format("{}, {}, on {}: {}", signature.name, signature.date, path, signature.reason));
  return lines;
}

Lines conversionLines(const Run& run, const std::vector<ReportRow>& rows) {
  const Summary& summary = run.summary;
  std::string sums;
  run.forEachMember([&](std::size_t index, const Member& member, const MemberResult&) {
    if (!rows[index].evidence.outputSha256.empty())
      sums += fmt::format("{}  {}\n", rows[index].evidence.outputSha256, member.path);
  });
  Lines lines{fmt::format("To {} form, by cobfree {}", nameOf(run.direction), programVersion()),
              lineOfStatuses(summary),
              fmt::format("{}, {} kept, {} dropped, {}", counted(summary.counts[Count::Lines], "line"),
                          counted(summary.counts[Count::IdsKept], "amendment ID"), summary.counts[Count::IdsDropped],
                          counted(summary.counts[Count::Islands], "island")),
              summary.crossChecked ? fmt::format("The compiler agrees on {} and disagrees on {}; {} not cross-checked",
                                                 summary.agreed, summary.disagreed, summary.notChecked)
                                   : "No compiler was asked",
              "SHA-256 of the results' sums and paths: " + sha256Of(sums)};
  return lines;
}

Lines profileLines(const Profile& profile) {
  const Profile usual(std::string(kDefaultProfile), {}, {});
  Lines lines{fmt::format("{}, with {}", profile.name(), counted(profile.overrides().size(), "override"))};
  for (const auto& [key, value] : profile.values()) {
    if (value.items != usual.values().at(key).items)
      lines.push_back(fmt::format("{}: {}", key, fmt::join(value.items, ", ")));
  }
  return lines;
}

Lines assumptionLines(const Questions& questions) {
  Lines lines;
  for (const Questions::Question& question : questions.all()) {
    for (const Questions::Choice& answer : question.answers) {
      if (answer.members > 0)
        lines.push_back(fmt::format("{} was assumed in {}", answer.pin.yaml(), counted(answer.members, "member")));
    }
  }
  return lines;
}

Lines reviewerLines(const Review& review) {
  Lines lines;
  for (const auto& [name, one] : review.reviewers) {
    lines.push_back(fmt::format("{}: {}, {}", name, counted(one.items, "approval"),
                                one.firstDate == one.lastDate
                                    ? "on " + one.lastDate
                                    : fmt::format("from {} to {}", one.firstDate, one.lastDate)));
  }
  Lines standing;
  if (review.approvals != nullptr) {
    for (const auto& [kind, signature] : review.approvals->standing())
      standing.emplace_back(from(kind, kind.find(' ') + 1));
  }
  if (!standing.empty())
    lines.insert(lines.begin(),
                 fmt::format("Standing approvals, which cover later changes too: {}", fmt::join(standing, ", ")));
  if (review.postponed > 0)
    lines.insert(lines.begin(), fmt::format("All approvals are of release 1.2.0, which did not ask for {}",
                                            counted(review.postponed, "further item")));
  return lines;
}

}  // namespace

void writeSheet(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink) {
  const Review& review = run.review;
  Bytes page;
  appendTemplate(page, "sheet.html", [&](std::string_view slot) {
    if (slot == "conversion") appendList(page, conversionLines(run, rows), "");
    if (slot == "profile") appendList(page, profileLines(run.profile), "");
    if (slot == "assumptions") appendList(page, assumptionLines(run.summary.questions), "None");
    if (slot == "reviewers") appendList(page, reviewerLines(review), "Nobody");
    if (slot == "objections") appendList(page, objectionLines(review), "None");
    if (slot == "source") appendHtml(page, sourcesOf(run.portfolio));
    if (slot == "date") page.append(run.date);
    if (slot == "tone") page.append(review.unapproved + openConflictsOf(run) == 0 ? "converted" : "warning");
    if (slot == "verdict") page.append(verdictOf(run));
  });
  sink(page.view());
}

}  // namespace cobfree

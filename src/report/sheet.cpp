#include <fmt/ranges.h>

#include "member/version.h"
#include "report/documents.h"
#include "report/markup.h"
#include "system/sha256.h"
#include "text/characters.h"

namespace cobfree {
namespace {

using Lines = std::vector<std::string>;

/// The sheet has one page, and report.json the rest.
void appendList(Bytes& page, Lines lines, std::string_view ifNone) {
  constexpr std::size_t kMostLines = 10;
  constexpr std::size_t kLongestLine = 150;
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

Lines conversionLines(const Run& run, const std::vector<ReportRow>& rows) {
  const Summary& summary = run.summary;
  Lines sources;
  for (const Portfolio::Root& root : run.portfolio.roots) {
    if (!root.outside) sources.push_back(root.name);
  }
  std::string sums;
  run.forEachMember([&](std::size_t index, const Member& member, const MemberResult&) {
    if (!rows[index].evidence.outputSha256.empty())
      sums += fmt::format("{}  {}\n", rows[index].evidence.outputSha256, member.path);
  });
  Lines lines{fmt::format("Source: {}, to {} form, by cobfree {}", fmt::join(sources, ", "), nameOf(run.direction),
                          programVersion()),
              fmt::format("{}: {} converted and verified, {} unchanged, {} skipped, {} refused and left as they were",
                          counted(summary.members, "file"), summary.of(Status::Converted),
                          summary.of(Status::Unchanged), summary.of(Status::Skipped), summary.of(Status::Refused)),
              fmt::format("{}, {} kept, {} dropped, {}", counted(summary.counts[Count::Lines], "line"),
                          counted(summary.counts[Count::IdsKept], "amendment ID"), summary.counts[Count::IdsDropped],
                          counted(summary.counts[Count::Islands], "island")),
              summary.crossChecked ? fmt::format("The compiler agrees on {} and disagrees on {}; {} not cross-checked",
                                                 summary.agreed, summary.disagreed, summary.notChecked)
                                   : "No compiler was asked",
              "SHA-256 of the results' sums and paths: " + sha256Of(sums)};
  if (summary.of(Placement::Result) < summary.members) {
    lines.push_back(fmt::format("Outputs that are not the result: {} kept, {} merged, {} in conflict, {} not written",
                                summary.of(Placement::Kept), summary.of(Placement::Merged),
                                summary.of(Placement::Conflict), summary.of(Placement::NotWritten)));
  }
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
                 fmt::format("CopyUses approvals, which cover later changes too: {}", fmt::join(standing, ", ")));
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
    if (slot == "tone") page.append(review.unapproved == 0 ? "converted" : "warning");
    if (slot == "verdict") {
      page.append(review.unapproved == 0
                      ? fmt::format("All {} changes, warnings and errors are approved.", review.approved)
                      : fmt::format("{} of {} changes, warnings and errors are not approved.", review.unapproved,
                                    review.approved + review.unapproved));
    }
  });
  sink(page.view());
}

}  // namespace cobfree

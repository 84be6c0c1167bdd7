#include <fmt/ranges.h>

#include "report/documents.h"

namespace cobfree {
namespace {

using Lines = std::vector<std::string>;

void appendList(Bytes& page, const Lines& lines, const std::string& ifNone = {}) {
  for (const std::string& line : lines.empty() ? Lines{ifNone} : lines) {
    page.append("<li>");
    appendHtml(page, line);
    page.append("</li>");
  }
}

std::string sourcesOf(const Portfolio& portfolio) {
  std::set<std::string> sources;
  for (const Portfolio::Root& root : portfolio.roots) {
    if (!root.outside)
      sources.insert(printable(fileNameOf(normalPath(root.folder)) == root.name ? normalPath(root.folder) : root.name));
  }
  return fmt::format("{}", fmt::join(sources, ", "));
}

std::string verdictOf(const Run& run) {
  const Review& review = run.review;
  const std::size_t conflicts = run.summary.of(Code::MergeConflict);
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
  for (auto& [kind, line] : review.describeObjections()) lines.push_back(std::move(line));
  return lines;
}

Lines conversionLines(const Run& run, const std::vector<ReportRow>& rows) {
  const Summary& summary = run.summary;
  std::string sums;
  run.forEachMember([&](std::size_t index, const Member& member, const MemberResult&) {
    if (!rows[index].evidence.outputSha256.empty())
      sums += fmt::format("{}  {}\n", rows[index].evidence.outputSha256, member.path);
  });
  return {fmt::format("{} {} form, by cobfree {}", run.isUpload ? "An upload in" : "To", nameOf(run.direction),
                      programVersion()),
          summary.verdict(),
          fmt::format("{}, {} kept, {} dropped, {}", counted(summary.counts[Count::Lines], "line"),
                      counted(summary.counts[Count::IdsKept], "amendment ID"), summary.counts[Count::IdsDropped],
                      counted(summary.counts[Count::Islands], "island")),
          summary.agreed ? summary.crossCheck() : "No compiler was asked",
          "SHA-256 of the results' sums and paths: " + sha256Of(sums)};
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

}  // namespace

void writeSheet(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink) {
  const Review& review = run.review;
  Bytes page;
  appendTemplate(page, "sheet.html", [&](std::string_view slot) {
    if (slot == "conversion") appendList(page, conversionLines(run, rows));
    if (slot == "profile") appendList(page, profileLines(run.profile));
    if (slot == "assumptions") appendList(page, assumptionLines(run.summary.questions), "None");
    if (slot == "reviewers") appendList(page, review.describeReviewers(), "Nobody");
    if (slot == "objections") appendList(page, objectionLines(review), "None");
    if (slot == "source") appendHtml(page, sourcesOf(run.portfolio));
    if (slot == "date") page.append(run.date);
    if (slot == "tone")
      page.append(review.unapproved + run.summary.of(Code::MergeConflict) == 0 ? "converted" : "warning");
    if (slot == "verdict") page.append(verdictOf(run));
  });
  sink(page.view());
}

}  // namespace cobfree

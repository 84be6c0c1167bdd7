#include "report/documents.h"
#include "report/json_report.h"
#include "report/member_page.h"

namespace cobfree {
namespace {

/// One row, in the order that overview.js names. A code stands once, with its count and its first occurrence.
Json rowOf(const Member& member, const MemberResult& result, const Evidence& evidence, std::size_t unapproved) {
  Json codes = Json::array();
  std::map<Code, std::size_t> position;
  for (const Diagnostic& diagnostic : result.outcome.diagnostics) {
    const auto [at, added] = position.try_emplace(diagnostic.code, codes.size());
    if (added)
      codes.push_back({describe(diagnostic.code).name, nameOf(diagnostic.severity), 0, diagnostic.location.line,
                       diagnostic.message});
    Json& count = codes[at->second][2];
    count = count.get<int>() + 1;
  }
  const std::vector<Assumption>& assumptions = result.outcome.assumptions;
  const Counts& counts = result.outcome.counts;
  return {printable(member.path),
          shownStatus(result),
          evidence.hasPage ? pageNameOf(member.path) : "",
          counts[Count::Lines],
          counts[Count::Changes],
          counts[Count::Islands],
          result.change == Change::New       ? "new"
          : result.change == Change::Changed ? "changed"
                                             : "",
          std::move(codes),
          yamlOf({assumptions.begin(), assumptions.end()}, "\n"),
          unapproved};
}

}  // namespace

void writeOverview(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink) {
  Json head = reportHead(run);
  head["profile"] = run.profile.toYaml();
  head["decoded"] = std::ranges::count_if(rows, [](const ReportRow& row) { return row.evidence.decoded; });
  for (const CodeInfo& info : catalogue())
    head["codes"][std::string(info.name)] = {info.cause, info.remedy, followsFromAnother(info.code)};
  head["postponed"] = run.review.postponed;
  head["statuses"] = run.summary.byShownStatus;
  head["has_approvals"] = run.review.approvals != nullptr;
  head["reviewers"] = Json::array();
  for (const auto& [name, one] : run.review.reviewers)
    head["reviewers"].push_back({printable(name), one.items, one.lastDate});
  Bytes page;
  appendTemplate(page, "overview.html", [&](std::string_view slot) {
    if (slot == "head") return appendScriptData(page, dump(head));
    page.append('[');
    sink(page.view());
    page.truncate(0);
    writeRows(run, sink, [&](std::size_t index, Bytes& text) {
      text.append('\n');
      appendScriptData(text, dump(rowOf(run.portfolio.members[index], run.result.members[index], rows[index].evidence,
                                        run.review.unapprovedOf[index])));
    });
    page.append(']');
  });
  sink(page.view());
}

}  // namespace cobfree

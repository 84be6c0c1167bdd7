#include "report/documents.h"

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

/// A page that is opened from disk can load a script, but no data.
std::string scriptOf(std::string_view title, std::string_view variable, const Json& data) {
  return fmt::format("/* cobfree: {} */\nwindow.{} = {};\n", title, variable, dump(Json(dump(data))));
}

Json outputToJson(const Member& member, const MemberResult& result, bool hasPage) {
  constexpr std::size_t kMostShown = 200'000;
  Json conflicts = Json::array();
  const Merging none;
  const Merging& merging = result.merging ? *result.merging : none;
  for (const ConflictPlace& place : merging.conflicts) conflicts.push_back(Json::array({place.ours, place.theirs}));
  const Diagnostic* error = result.outcome.diagnostics.first(Severity::Error);
  const std::size_t size = merging.changes.size() <= kMostShown ? kNone : merging.changes.rfind('\n', kMostShown) + 1;
  return {{"path", printable(member.path)},
          {"page", hasPage ? pageNameOf(member.path) : ""},
          {"state", nameOf(result.placement)},
          {"reason", error != nullptr ? error->message : ""},
          {"file", merging.file},
          {"conflicts", std::move(conflicts)},
          {"changes", merging.changes.substr(0, size)},
          {"cut", size != kNone}};
}

}  // namespace

void writeOverview(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink) {
  Json head = reportHead(run);
  head["profile"] = run.profile.toYaml();
  head["decoded"] = std::ranges::count_if(rows, [](const ReportRow& row) { return row.evidence.decoded; });
  for (const CodeInfo& info : catalogue())
    head["codes"][std::string(info.name)] = {info.cause, info.remedy, followsFromAnother(info.code)};
  for (const Summary::Tile& tile : run.summary.tiles) head["tiles"].push_back({tile.status, tile.words, tile.count});
  head["has_approvals"] = run.review.approvals != nullptr;
  head["reviewers"] = run.review.describeReviewers();
  head["objections"] = run.review.describeObjections();
  head["cross_check"] = run.summary.crossCheck();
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

std::string approvedScript(const Review& review) {
  static const Approvals none;
  const Approvals& given = review.approvals != nullptr ? *review.approvals : none;
  std::map<Signature, std::size_t> numbers;
  Json data{{"signatures", Json::array()},
            {"approvals", Json::array()},
            {"objections", Json::array()},
            {"standing", Json::array()},
            {"disputes", given.disputes()}};
  const auto numberOf = [&](const Signature& signature) {
    const auto [number, added] = numbers.try_emplace(signature, numbers.size());
    if (added)
      data["signatures"].push_back({{"name", signature.name}, {"date", signature.date}, {"reason", signature.reason}});
    return number->second;
  };
  for (const auto& [list, decided] :
       {std::pair("approvals", &review.given), std::pair("objections", &review.objections)}) {
    for (const auto& [path, fingerprint, line, ruling] : *decided) {
      Json& members = data[list];
      if (members.empty() || members.back()[0].get_ref<const std::string&>() != path)
        members.push_back(Json::array({path, Json::array()}));
      members.back()[1].push_back({ruling->kind + ' ' + fingerprint, numberOf(ruling->signature),
                                   decided == &review.objections ? ruling->line : ""});
    }
  }
  for (const auto& [kind, ruling] : given.standing()) data["standing"].push_back(kind);
  return scriptOf("who approved what", "cobfreeApproved", data);
}

std::string runScript(const Run& run, const std::vector<ReportRow>& rows, Digest sources) {
  std::string portfolio(nameOf(run.direction));
  for (const Portfolio::Root& root : run.portfolio.roots) portfolio += root.outside ? "" : '\n' + realPath(root.folder);
  Json outputs = Json::array();
  run.forEachMember([&](std::size_t index, const Member& member, const MemberResult& result) {
    if (result.placement != Placement::Result && result.placement != Placement::Omitted)
      outputs.push_back(outputToJson(member, result, rows[index].evidence.hasPage));
  });
  const std::string state =
      fmt::format("{} {} {} {}", run.date, sources.text(), run.review.approved, run.review.unapproved);
  return scriptOf("this run", "cobfreeRun",
                  {{"portfolio", digestOf(portfolio).text()},
                   {"run", digestOf(state).text()},
                   {"date", run.date},
                   {"isUpload", run.isUpload},
                   {"outputs", std::move(outputs)}});
}

}  // namespace cobfree

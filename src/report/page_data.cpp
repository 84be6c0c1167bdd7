#include "report/page_data.h"

#include "report/markup.h"
#include "report/member_page.h"
#include "system/places.h"

namespace cobfree {
namespace {

/// A page that is opened from disk can load a script, but no data.
std::string scriptOf(std::string_view title, std::string_view variable, const Json& data) {
  return fmt::format("/* cobfree: {} */\nwindow.{} = {};\n", title, variable, dump(Json(dump(data))));
}

Json outputToJson(const Member& member, const MemberResult& result, bool hasPage) {
  constexpr std::size_t kMostShown = 200'000;
  Json conflicts = Json::array();
  const Merging none;
  const Merging& merging = result.merging ? *result.merging : none;
  for (const ConflictPlace& place : merging.conflicts) conflicts.push_back({place.line, place.ours, place.theirs});
  const std::size_t size = merging.changes.size() <= kMostShown ? kNone : merging.changes.rfind('\n', kMostShown) + 1;
  return {{"path", printable(member.path)},
          {"page", hasPage ? pageNameOf(member.path) : ""},
          {"state", nameOf(result.placement)},
          {"file", merging.file},
          {"conflicts", std::move(conflicts)},
          {"changes", merging.changes.substr(0, size)},
          {"cut", size != kNone}};
}

}  // namespace

std::string approvedScript(const Review& review) {
  std::map<Signature, std::size_t> numbers;
  Json signatures = Json::array();
  const auto listOf = [&](const std::vector<Review::Decision>& decisions) {
    Json members = Json::array();
    for (const auto& [path, key, signature] : decisions) {
      const auto [number, added] = numbers.try_emplace(signature, numbers.size());
      if (added)
        signatures.push_back({{"name", signature.name}, {"date", signature.date}, {"reason", signature.reason}});
      if (members.empty() || members.back()[0].get_ref<const std::string&>() != path)
        members.push_back(Json::array({path, Json::array()}));
      members.back()[1].push_back(Json::array({key, number->second}));
    }
    return members;
  };
  Json data{{"given", review.approvals != nullptr}, {"postponed", review.postponed}};
  data["approvals"] = listOf(review.given);
  data["objections"] = listOf(review.objections);
  data["signatures"] = std::move(signatures);
  return scriptOf("who approved what", "cobfreeApproved", data);
}

std::string runScript(const Run& run, const std::vector<ReportRow>& rows, Digest sources) {
  std::string portfolio(nameOf(run.direction));
  for (const Portfolio::Root& root : run.portfolio.roots) portfolio += root.outside ? "" : '\n' + realPath(root.folder);
  Json outputs = Json::array();
  run.forEachMember([&](std::size_t index, const Member& member, const MemberResult& result) {
    if (result.placement != Placement::Result)
      outputs.push_back(outputToJson(member, result, rows[index].evidence.hasPage));
  });
  const std::string state =
      fmt::format("{} {} {} {}", run.date, sources.text(), run.review.approved, run.review.unapproved);
  return scriptOf("this run", "cobfreeRun",
                  {{"portfolio", digestOf(portfolio).text()},
                   {"run", digestOf(state).text()},
                   {"date", run.date},
                   {"outputs", std::move(outputs)}});
}

}  // namespace cobfree

#include "base/system/process.h"
#include "report/documents.h"

namespace cobfree {
namespace {

Json valuesToJson(const Assignments& values) {
  Json sections = Json::object();
  for (const Key& key : profileKeys()) {
    const auto found = values.find(key.name);
    if (found == values.end()) continue;
    const Key::Items& items = found->second.items;
    std::string_view leaf = key.name;
    Json& section = sections[std::string(takeUntil(leaf, '.'))];
    section[std::string(leaf)] = key.type == Key::Type::List                            ? Json(items)
                                 : key.type == Key::Type::Number && allDigits(items[0]) ? Json(std::stoi(items[0]))
                                 : key.type == Key::Type::Flag                          ? Json(items[0] == "true")
                                                                                        : Json(items[0]);
  }
  return sections;
}

Json profileToJson(const Profile& profile) {
  Json json = valuesToJson(profile.values());
  json["overrides"] = Json::array();
  for (const Override& one : profile.overrides()) {
    json["overrides"].push_back({{"match", one.globs}});
    json["overrides"].back().update(valuesToJson(one.assignments));
  }
  return json;
}

void addCounts(Json& json, const Counts& counts) {
  for (std::size_t i = 0; i < kCountCount; ++i) json[std::string(nameOf(static_cast<Count>(i)))] = counts.values.at(i);
}

Json summaryToJson(const Summary& summary, const Review& review) {
  Json json{{"members", summary.members}};
  for (std::size_t i = 0; i < kStatusCount; ++i)
    json[std::string(nameOf(static_cast<Status>(i)))] = summary.byStatus.at(i);
  for (std::size_t i = 1; i < kPlacementNames.size(); ++i)
    json["outputs"][std::string(kPlacementNames.at(i))] = summary.byPlacement.at(i);
  json["errors"] = summary.of(Severity::Error);
  json["warnings"] = summary.of(Severity::Warning);
  json["notes"] = summary.of(Severity::Note);
  json["misleading_indentation"] = summary.of(Code::MisleadingIndentation);
  addCounts(json, summary.counts);
  json["readings"] = Json::object();
  for (const auto& [pin, count] : summary.readings) json["readings"][pin] = count;
  json["assuming"] = summary.questions.assuming();
  json["waiting"] = summary.questions.waiting();
  Json& forms = json["forms"] = Json::object();
  for (const ResultForm form : {ResultForm::Free, ResultForm::Dual, ResultForm::Fixed, ResultForm::AsItIs})
    forms[nameOf(form)] = summary.of(form);
  json["approved"] = review.approved;
  json["unapproved"] = review.unapproved;
  json["objections"] = review.objections.size();
  json["cross_check"] = summary.agreed ? Json{{"agreed", *summary.agreed},
                                              {"disagreed", summary.of(Code::CompilerDisagrees)},
                                              {"not_checked", summary.of(Code::NotCrossChecked)}}
                                       : Json();
  return json;
}

Json questionsToJson(const Questions& questions) {
  Json list = Json::array();
  for (const Questions::Question& question : questions.all()) {
    Json answers = Json::array();
    for (const Questions::Choice& answer : question.answers) {
      answers.push_back(
          {{"yaml", answer.yaml},
           {"members", answer.members},
           {"example",
            answer.members == 0 ? Json() : Json{{"path", answer.example.path}, {"line", answer.example.line}}}});
    }
    Json waiting = Json::array();
    for (const auto& [path, line] : question.waiting) waiting.push_back({{"path", jsonName(path)}, {"line", line}});
    list.push_back({{"key", question.key},
                    {"question", question.text},
                    {"members", question.members},
                    {"waiting", std::move(waiting)},
                    {"answers", std::move(answers)}});
  }
  return list;
}

Json objectionsToJson(const Review& review) {
  Json list = Json::array();
  for (const auto& [path, fingerprint, line, ruling] : review.objections) {
    std::string_view name = ruling->kind;
    const std::string sort(takeUntil(name, ' '));
    const auto& [by, date, reason] = ruling->signature;
    list.push_back({{"path", path},
                    {sort, name},
                    {"line", line},
                    {"fingerprint", fingerprint},
                    {"by", by},
                    {"date", date},
                    {"reason", reason}});
  }
  return list;
}

Json changesToJson(const Run& run) {
  if (!run.result.closing.hadEarlierRun) return nullptr;
  Json json{{"new", Json::array()}, {"changed", Json::array()}, {"gone", Json::array()}};
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    if (result.change != Change::None)
      json[result.change == Change::New ? "new" : "changed"].push_back(jsonName(member.path));
  });
  for (const std::string& path : run.result.closing.gone) json["gone"].push_back(jsonName(path));
  return json;
}

Json memberToJson(const Member& member, const MemberResult& result, const Evidence& evidence, std::size_t unapproved) {
  const Outcome& outcome = result.outcome;
  const auto orNull = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json json = Json::object();
  // Its fields lie in a vector, which would copy them all each time it grew.
  json.get_ref<Json::object_t&>().reserve(3 * kCountCount);
  json["path"] = jsonName(member.path);
  json["status"] = nameOf(outcome.status);
  json["output"] = nameOf(result.placement);
  json["form"] = orNull(outcome.form ? std::string(nameOf(outcome.form->form)) : "");
  json["input_sha256"] = orNull(evidence.inputSha256);
  json["output_sha256"] = orNull(result.placement == Placement::Result ? evidence.outputSha256 : "");
  json["diff"] = orNull(!evidence.hasDiff ? "" : evidence.decoded ? "decoded.diff" : "review.patch");
  json["reading"] = toJson(outcome.reading);
  json["assumptions"] = toJson(outcome.assumptions);
  addCounts(json, outcome.counts);
  json["unapproved"] = unapproved;
  Json& diagnostics = json["diagnostics"] = Json::array();
  for (const Diagnostic& diagnostic : outcome.diagnostics) diagnostics.push_back(toJson(diagnostic));
  return json;
}

}  // namespace

Json reportHead(const Run& run) {
  Json others = Json::array();
  for (const auto& [file, diagnostic] : run.result.closing.diagnostics) {
    others.push_back({{"file", file}});
    others.back().update(toJson(diagnostic));
  }
  return {{"version", kReportVersion},
          {"program", {{"name", "cobfree"}, {"version", programVersion()}}},
          {"direction", nameOf(run.direction)},
          {"profile_name", jsonName(run.profile.name())},
          {"profile", profileToJson(run.profile)},
          {"summary", summaryToJson(run.summary, run.review)},
          {"questions", questionsToJson(run.summary.questions)},
          {"objections", objectionsToJson(run.review)},
          {"since_last_run", changesToJson(run)},
          {"other_diagnostics", std::move(others)}};
}

void writeRows(const Run& run, const Sink& sink, const std::function<void(std::size_t, Bytes&)>& appendRow) {
  constexpr std::size_t kRowsPerPart = 64;
  std::vector<std::size_t> listed;
  run.forEachMember([&](std::size_t index, const Member&, const MemberResult&) { listed.push_back(index); });
  forEachInOrder((listed.size() + kRowsPerPart - 1) / kRowsPerPart, [&](std::size_t part) {
    const auto text = std::make_shared<Bytes>();
    for (std::size_t at = part * kRowsPerPart; at < std::min(listed.size(), (part + 1) * kRowsPerPart); ++at) {
      if (at > 0) text->append(',');
      appendRow(listed[at], *text);
    }
    return [&sink, text] { sink(text->view()); };
  });
}

void writeJsonReport(const Run& run, const std::vector<ReportRow>& rows, const Sink& sink) {
  const std::string head = dump(reportHead(run), 2);
  sink(std::string_view(head).substr(0, head.rfind('\n')));
  sink(",\n  \"members\": [");
  writeRows(run, sink, [&](std::size_t index, Bytes& text) {
    text.append("\n    ");
    text.append(dump(memberToJson(run.portfolio.members[index], run.result.members[index], rows[index].evidence,
                                  run.review.unapprovedOf[index])));
  });
  sink("\n  ]\n}\n");
}

}  // namespace cobfree

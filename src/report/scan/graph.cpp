#include "report/markup.h"
#include "report/scan/scan_report.h"

namespace cobfree {
namespace {

std::string_view nameOf(Reference::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"copy", "call", "repository"};
  return kNames.at(static_cast<std::size_t>(kind));
}

Json entryToJson(const Portfolio& portfolio, const Member& member, const Entry& entry) {
  Json units = Json::array();
  for (const Unit& unit : entry.units) {
    units.push_back({{"kind", unit.kind},
                     {"name", jsonName(unit.name)},
                     {"external_name", jsonName(unit.externalName)},
                     {"prototype", unit.prototype},
                     {"line", unit.line + 1}});
  }
  Json references = Json::array();
  for (const Entry::Resolved& one : entry.references) {
    references.push_back({{"kind", nameOf(one.reference.kind)},
                          {"name", jsonName(one.reference.name)},
                          {"external_name", jsonName(one.reference.externalName)},
                          {"line", one.reference.line + 1},
                          {"target", one.target ? Json(jsonName(portfolio.members[*one.target].path)) : Json()},
                          {"via", one.via.empty() ? Json() : Json(one.via)},
                          {"ambiguous", one.ambiguous},
                          {"vendor", one.vendors},
                          {"outside", one.outside.empty() ? Json() : Json(jsonName(one.outside))}});
  }
  Json diagnostics = Json::array();
  for (const Diagnostic& diagnostic : entry.outcome.diagnostics) diagnostics.push_back(toJson(diagnostic));
  return {{"path", jsonName(member.path)},
          {"kind", entry.kind},
          {"form", entry.form.empty() ? Json() : Json(entry.form)},
          {"encoding", entry.form.empty() ? Json() : Json(entry.encoding)},
          {"reading", toJson(entry.outcome.reading)},
          {"assumptions", toJson(entry.outcome.assumptions)},
          {"lines", entry.lines},
          {"status", nameOf(entry.outcome.status)},
          {"units", std::move(units)},
          {"references", std::move(references)},
          {"diagnostics", std::move(diagnostics)}};
}

std::string dotString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c == '&' ? "&amp;" : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace

std::string scanJson(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  std::string text = fmt::format("{{\n  \"version\": {},\n  \"members\": [", kScanVersion);
  for (std::size_t index = 0; index < entries.size(); ++index) {
    text +=
        (index == 0 ? "\n    " : ",\n    ") + dump(entryToJson(portfolio, portfolio.members[index], entries[index]));
  }
  return text + "\n  ]\n}\n";
}

std::string scanGraph(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  constexpr std::array<std::string_view, 3> kEdgeStyles{"dashed", "solid", "dotted"};
  std::set<std::string> nodes;
  std::set<std::string> edges;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (!entries[index].isCobol) continue;
    const std::string from = dotString(portfolio.members[index].path);
    nodes.insert(fmt::format("  {} [shape={}];\n", from, entries[index].kind == "copybook" ? "note" : "box"));
    for (const Entry::Resolved& one : entries[index].references) {
      if (one.target == index || (one.vendors && one.reference.kind == Reference::Kind::Call)) continue;
      const std::string to =
          dotString(one.target ? portfolio.members[*one.target].path : one.reference.externalName + " (missing)");
      if (!one.target) nodes.insert(fmt::format("  {} [shape=plaintext, fontcolor=red];\n", to));
      edges.insert(fmt::format("  {} -> {} [label={}, style={}];\n", from, to, nameOf(one.reference.kind),
                               kEdgeStyles.at(static_cast<std::size_t>(one.reference.kind))));
    }
  }
  std::string text = "digraph portfolio {\n  rankdir=LR;\n";
  for (const std::string& node : nodes) text += node;
  for (const std::string& edge : edges) text += edge;
  return text + "}\n";
}

}  // namespace cobfree

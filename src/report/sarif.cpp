#include "member/version.h"
#include "report/documents.h"
#include "report/markup.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

std::string uriOf(std::string_view path) {
  std::string uri;
  for (const char c : path)
    uri += isAlphanumeric(c) || contains("-._~/", c) ? std::string(1, c) : fmt::format("%{:02X}", byteOf(c));
  return uri;
}

Json rulesOfCatalogue() {
  Json rules = Json::array();
  for (const CodeInfo& info : catalogue()) {
    rules.push_back({{"id", info.name},
                     {"shortDescription", {{"text", info.cause}}},
                     {"help", {{"text", info.remedy}}},
                     {"defaultConfiguration", {{"level", nameOf(info.severity)}}}});
  }
  return rules;
}

/// In a SARIF message, braces mark arguments and square brackets links.
std::string plainMessage(std::string_view message) {
  std::string text;
  for (const char c : message) {
    if (c == '{' || c == '}') text += c;
    if (c == '[' || c == ']') text += '\\';
    text += c;
  }
  return text;
}

Json resultOf(const Member& member, const Diagnostic& diagnostic) {
  Json place{{"artifactLocation", {{"uri", uriOf(member.path)}, {"uriBaseId", "SRCROOT"}}}};
  if (diagnostic.location.line != 0) {
    place["region"] = {{"startLine", diagnostic.location.line},
                       {"startColumn", std::max(diagnostic.location.character != 0 ? diagnostic.location.character
                                                                                   : diagnostic.location.column,
                                                1U)}};
  }
  return {{"ruleId", describe(diagnostic.code).name},
          {"ruleIndex", static_cast<int>(diagnostic.code)},
          {"level", nameOf(diagnostic.severity)},
          {"message", {{"text", plainMessage(diagnostic.message)}}},
          {"locations", Json::array({Json{{"physicalLocation", std::move(place)}}})}};
}

}  // namespace

void writeSarif(const Run& run, const Sink& sink) {
  const Json tool{{"driver", {{"name", "cobfree"}, {"version", programVersion()}, {"rules", rulesOfCatalogue()}}}};
  sink(R"({"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":)");
  sink(dump(tool));
  sink(R"(,"columnKind":"unicodeCodePoints","results":[)");
  const char* separator = "\n";
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    for (const Diagnostic& diagnostic : result.outcome.diagnostics) {
      sink(std::exchange(separator, ",\n"));
      sink(dump(resultOf(member, diagnostic)));
    }
  });
  sink("\n]}]}\n");
}

}  // namespace cobfree

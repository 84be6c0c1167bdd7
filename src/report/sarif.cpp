#include "report/documents.h"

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
    rules.push_back(
        {{"id", info.name},
         {"shortDescription", {{"text", info.cause.substr(0, std::min(info.cause.find(". "), kNone - 1) + 1)}}},
         {"fullDescription", {{"text", info.cause}}},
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

/// GitHub takes no more results in a run.
constexpr std::size_t kMostResults = 25'000;

/// It stands for the code and the text of the line, so a result keeps it when lines are added above. `seen` numbers
/// those that are alike.
std::string partialFingerprintOf(std::string_view path, const Diagnostic& diagnostic,
                                 std::map<std::uint64_t, std::size_t>& seen) {
  std::string text = fmt::format("{} {} ", path, describe(diagnostic.code).name);
  std::ranges::remove_copy(diagnostic.location.excerpt, std::back_inserter(text), ' ');
  const std::uint64_t hash = digestOf(text).low;
  return fmt::format("{:016x}:{}", hash, ++seen[hash]);
}

Json resultOf(std::string_view path, const Diagnostic& diagnostic, const std::string& fingerprint) {
  const Location& at = diagnostic.location;
  Json place{{"artifactLocation", {{"uri", uriOf(path)}, {"uriBaseId", "SRCROOT"}}},
             {"region",
              {{"startLine", std::max(at.line, 1U)},
               {"startColumn", std::max(at.character != 0 ? at.character : at.column, 1U)}}}};
  return {{"ruleId", describe(diagnostic.code).name},
          {"ruleIndex", static_cast<int>(diagnostic.code)},
          {"level", nameOf(diagnostic.severity)},
          {"message", {{"text", plainMessage(diagnostic.message)}}},
          {"locations", Json::array({Json{{"physicalLocation", std::move(place)}}})},
          {"partialFingerprints", {{"cobfreeLine/v1", fingerprint}}}};
}

}  // namespace

RepositoryPaths::RepositoryPaths(const Portfolio& portfolio) : portfolio_(portfolio) {
  for (const Portfolio::Root& root : portfolio.roots) {
    const std::optional<std::string> top = folderAboveWith(root.folder, ".git");
    ways_.push_back(top ? relativePathUnder(*top, root.folder) : std::nullopt);
  }
}

std::string RepositoryPaths::of(const Member& member) const {
  const std::optional<std::string>& way = ways_[member.root];
  return way ? below(*way, from(member.path, portfolio_.roots[member.root].prefix.size())) : member.path;
}

void writeSarif(const std::vector<SarifFile>& files, const Sink& sink) {
  const Json tool{{"driver", {{"name", "cobfree"}, {"version", programVersion()}, {"rules", rulesOfCatalogue()}}}};
  sink(R"({"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":)");
  sink(dump(tool));
  std::size_t total = 0;
  for (const SarifFile& file : files) total += file.diagnostics.size();
  if (total > kMostResults) {
    const std::string text =
        fmt::format("Only the {} gravest of {} results are listed. The output in JSON has all.", kMostResults, total);
    const Json notice{{"level", "warning"}, {"message", {{"text", text}}}};
    sink(R"(,"invocations":[{"executionSuccessful":true,"toolExecutionNotifications":[)" + dump(notice) + "]}]");
  }
  sink(R"(,"columnKind":"unicodeCodePoints","results":[)");
  std::size_t count = 0;
  for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Note}) {
    for (const SarifFile& file : files) {
      std::map<std::uint64_t, std::size_t> seen;
      for (const Diagnostic& diagnostic : file.diagnostics) {
        if (diagnostic.severity != severity || count == kMostResults) continue;
        sink(count++ == 0 ? "\n" : ",\n");
        sink(dump(resultOf(file.path, diagnostic, partialFingerprintOf(file.path, diagnostic, seen))));
      }
    }
  }
  sink("\n]}]}\n");
}

}  // namespace cobfree

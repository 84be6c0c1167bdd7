#include "report/summary.h"

namespace cobfree {
namespace {

/// The first ones are given even if they have no member.
std::vector<Summary::Tile> tilesOf(bool isUpload, const std::map<std::string_view, std::size_t>& counts) {
  std::vector<Summary::Tile> tiles{
      {"converted", "converted and verified"}, {"unchanged", "unchanged"}, {"skipped", "skipped"}};
  if (isUpload) tiles = {{"to-send", "to send"}, {"same", "as on the host"}};
  tiles.push_back({"refused", "refused"});
  for (const Summary::Tile& tile : {Summary::Tile{"kept", "edited and kept"},
                                    {"merged", "edited and merged"},
                                    {"conflict", "in conflict"},
                                    {"not-written", "not written"}}) {
    if (counts.contains(tile.status)) tiles.push_back(tile);
  }
  for (Summary::Tile& tile : tiles) tile.count = counts.contains(tile.status) ? counts.at(tile.status) : 0;
  return tiles;
}

}  // namespace

std::string_view shownStatus(const MemberResult& result) {
  if (result.sending != Sending::None) return result.sending == Sending::Same ? "same" : "to-send";
  const bool refused = result.outcome.status == Status::Refused;
  return result.placement == Placement::Result || refused ? nameOf(result.outcome.status) : nameOf(result.placement);
}

std::size_t Summary::of(ResultForm form) const {
  std::size_t sum = 0;
  for (const auto& [choice, count] : forms) sum += choice.form == form ? count : 0;
  return sum;
}

std::string Summary::verdict() const {
  std::vector<std::string> parts;
  for (const Tile& tile : tiles) parts.push_back(fmt::format("{} {}", tile.count, tile.words));
  return fmt::format("{}: {}", counted(members, "file"), listed(parts));
}

std::string Summary::crossCheck() const {
  return agreed ? describeCrossCheck(*agreed, of(Code::CompilerDisagrees), of(Code::NotCrossChecked)) : "";
}

std::string describeCrossCheck(std::size_t agreed, std::size_t disagreed, std::size_t notChecked) {
  return fmt::format("The compiler agrees on {} and disagrees on {}; {} not cross-checked.", agreed, disagreed,
                     notChecked);
}

Summary summarise(const Run& run, bool crossChecked) {
  Summary summary;
  std::size_t agreed = 0;
  std::map<std::string_view, std::size_t> shown;
  const auto tally = [&](const Diagnostic& diagnostic) {
    ++summary.bySeverity.at(static_cast<std::size_t>(diagnostic.severity));
    ++summary.byCode[diagnostic.code];
  };
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    const Outcome& outcome = result.outcome;
    ++summary.members;
    ++summary.byStatus.at(static_cast<std::size_t>(outcome.status));
    ++summary.byPlacement.at(static_cast<std::size_t>(result.placement));
    ++shown[shownStatus(result)];
    for (std::size_t i = 0; i < kCountCount; ++i) summary.counts.values.at(i) += outcome.counts.values.at(i);
    std::ranges::for_each(outcome.diagnostics, tally);
    for (const Pin& pin : outcome.reading.chosenPins()) ++summary.readings[pin.yaml()];
    summary.questions.add(member.path, outcome);
    if (outcome.form) ++summary.forms[*outcome.form];
    agreed += outcome.status == Status::Converted && !outcome.diagnostics.has(Code::NotCrossChecked) ? 1 : 0;
  });
  for (const auto& [file, diagnostic] : run.result.closing.diagnostics) tally(diagnostic);
  if (crossChecked) summary.agreed = agreed;
  summary.tiles = tilesOf(run.isUpload, shown);
  return summary;
}

}  // namespace cobfree

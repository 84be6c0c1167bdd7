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

/// The bytes that a list of names may take.
constexpr std::size_t kOneLine = 64;
constexpr std::size_t kSomeLines = 300;
constexpr std::size_t kManyLines = 1000;

bool isNews(const Run& run, const MemberResult& result) {
  if (run.isUpload) return result.sending != Sending::Same;
  return !run.result.closing.hadEarlierRun || result.change != Change::None || result.written;
}

/// The first line of a message keeps its place and its code, for the tools that read it. The clauses that do not fit
/// go below it.
std::string shortened(std::string_view line, std::size_t sizeOfPath) {
  constexpr std::size_t kLongPath = 40;
  const std::string_view code = line.substr(line.rfind(" ["));
  const std::size_t room = kMessageWidth + std::max(sizeOfPath, kLongPath) - kLongPath - code.size();
  line.remove_suffix(code.size());
  std::array<std::size_t, 2> ends{};  // Of the last word that fits, and of the last clause.
  bool quoted = false;
  for (std::size_t at = line.find(": ", line.find(": ", sizeOfPath) + 1) + 2; at <= room && line.size() > room; ++at) {
    quoted = quoted != (line[at] == '`');
    if (line[at] == ' ' && !quoted) ends.at(contains(".,:;", line[at - 1]) ? 1 : 0) = at;
  }
  const std::size_t end = ends[1] > room / 2 ? ends[1] : std::max(ends[0], ends[1]);
  if (end == 0) return fmt::format("{}{}\n", line, code);
  return fmt::format("{}{}\n{}", line.substr(0, end), code, wrapped(fmt::format("   {}", line.substr(end))));
}

class CodeTable {
 public:
  CodeTable(Verbosity verbosity, bool colour) : verbosity_(verbosity), colour_(colour) {}

  /// A warning about the run is shown as an error is, since it is about no member that a table could name.
  void add(const std::string& file, const Diagnostic& said, bool news, bool aboutRun) {
    const bool isError = said.severity == Severity::Error;
    if (verbosity_ == Verbosity::Verbose) {
      messages_ += render(said, file, colour_);
    } else if (said.severity == Severity::Note) {
      ++notes_;
    } else if (!isError && !isAlarm(said.code) && (verbosity_ == Verbosity::Quiet || !news)) {
      ++oldWarnings_;
    } else if (said.code == Code::MergeConflict || said.code == Code::MaybeMoved || said.code == Code::Overwritten) {
      // Each names its own command to run or file to look at, which is its remedy too.
      show(file, said, false);
    } else if (Row& row = rows_[{said.severity, !followsFromAnother(said.code), said.code}];
               std::exchange(row.lastFile, file) != file) {
      if ((isError || aboutRun || isAlarm(said.code)) && !std::exchange(row.hasExample, true))
        return show(file, said, true);
      row.places.push_back(nameOfPlace(file, said.location.line));
    }
  }

  [[nodiscard]] const std::string& messages() const { return messages_; }

  [[nodiscard]] std::string table(bool namesAllErrors) const {
    std::string text;
    for (const auto& [key, row] : rows_) {
      const auto& [severity, isCause, code] = key;
      const std::size_t room = isAlarm(code) || code == Code::OutOfDate ? SIZE_MAX
                               : severity != Severity::Error            ? kOneLine
                               : namesAllErrors                         ? SIZE_MAX
                                                                        : kSomeLines;
      if (!row.places.empty())
        text += wrapped(fmt::format("{:<7} {:<21} {} {}", nameOf(severity), describe(code).name,
                                    row.hasExample ? "also in" : "in", listed(row.places, room)),
                        30);
    }
    return text;
  }

  /// Of what is only counted.
  [[nodiscard]] std::string counts(std::size_t misleading) const {
    std::vector<std::string> parts;
    if (oldWarnings_ > 0) parts.push_back(counted(oldWarnings_, "warning") + " of members that have not changed");
    if (notes_ > 0)
      parts.push_back(counted(notes_, "note") +
                      (misleading == 0 ? "" : fmt::format(" ({} on misleading indentation)", misleading)));
    return parts.empty() ? "" : wrapped(fmt::format("Shown only by --verbose: {}.", listed(parts)));
  }

  [[nodiscard]] bool namesUnexplainedCodes() const {
    return std::ranges::any_of(rows_, [](const auto& row) { return !row.second.hasExample; });
  }

 private:
  struct Row {
    std::vector<std::string> places;
    std::string lastFile;
    bool hasExample = false;
  };

  void show(const std::string& file, const Diagnostic& said, bool withRemedy) {
    const std::string text = render(said, file, colour_);
    std::string_view rest = text;
    messages_ += shortened(takeLine(rest), file.size());
    if (withRemedy) messages_ += rest;
  }

  Verbosity verbosity_;
  bool colour_;
  std::string messages_;
  /// Errors come first, and of them those that do not follow from others.
  std::map<std::tuple<Severity, bool, Code>, Row, std::greater<>> rows_;
  std::size_t notes_ = 0;
  std::size_t oldWarnings_ = 0;
};

/// How many members have each form, and what would make the others free.
std::string linesOfForms(const Summary& summary) {
  constexpr std::array<std::string_view, kFormReasonCount> kRemedies{
      "", "for a precompiler or library system. If yours reads free form, set target.exec_blocks: free",
      "for a missing period, which the warnings name", "because of target.form"};
  std::map<FormReason, std::size_t> reasons;
  for (const auto& [choice, count] : summary.forms) reasons[choice.reason] += count;
  std::string text = fmt::format("Forms: {} free, {} dual, {} left as {}.\n", summary.of(ResultForm::Free),
                                 summary.of(ResultForm::Dual), summary.of(ResultForm::AsItIs),
                                 summary.of(ResultForm::AsItIs) == 1 ? "it is" : "they are");
  for (const auto& [reason, count] : reasons) {
    if (reason != FormReason::None)
      text += fmt::format("    {} not free {}.\n", count, kRemedies.at(static_cast<std::size_t>(reason)));
  }
  return text;
}

std::string linesOfNews(const Run& run) {
  std::map<std::string_view, std::vector<std::string>> paths;
  bool hasNews = run.isUpload;
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    const std::string_view news = run.isUpload                            ? "To send"
                                  : result.placement == Placement::Merged ? "Merged"
                                  : result.change == Change::New          ? "New"
                                                                          : "Changed";
    hasNews = hasNews || isNews(run, result);
    // A member that waits has its error.
    if (run.isUpload ? result.sending == Sending::Differs
                     : isNews(run, result) && result.placement < Placement::Conflict)
      paths[news].push_back(printable(member.path));
  });
  const Closing& closing = run.result.closing;
  for (const std::string& path : closing.gone)
    paths[closing.pruned > 0 ? "Gone, and pruned" : "Gone"].push_back(printable(path));
  std::string text;
  for (const auto& [news, all] : paths)
    text += wrapped(fmt::format("{}: {}", news, listed(all, run.isUpload ? SIZE_MAX : kManyLines)));
  return text.empty() && !hasNews ? "Nothing is new since the last run.\n" : text;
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

RunText describeRun(const Run& run, Verbosity verbosity, bool colour) {
  const Summary& summary = run.summary;
  const bool isLater = run.result.closing.hadEarlierRun;
  CodeTable findings(verbosity, colour);
  bool tellsForms = false;
  bool asks = summary.questions.waiting() > 0;
  run.forEachMember([&](std::size_t, const Member& member, const MemberResult& result) {
    const Outcome& outcome = result.outcome;
    const bool news = isNews(run, result) || verbosity == Verbosity::Verbose;
    for (const Diagnostic& said : outcome.diagnostics) findings.add(member.shownName(), said, news, false);
    tellsForms = tellsForms || (news && outcome.form && (!isLater || outcome.form->reason != FormReason::None));
    asks = asks || (news && !outcome.assumptions.empty());
  });
  for (const auto& [file, said] : run.result.closing.diagnostics) findings.add(file, said, true, true);

  std::string text = findings.namesUnexplainedCodes() ? "`cobfree explain CODE` says what to do about each.\n" : "";
  if (isLater || run.isUpload) text += linesOfNews(run);
  if (tellsForms && run.direction == Direction::ToFree) text += linesOfForms(summary);
  text += findings.counts(summary.of(Code::MisleadingIndentation));
  if (summary.agreed) text += summary.crossCheck() + '\n';
  if (const std::size_t count = summary.of(Code::DirectiveMissing); count > 0)
    text += wrapped(fmt::format(
        "? {} in free form without a SOURCE directive. Does the build pass a flag? Then set `target.directive: none`.",
        counted(count, "program is", "programs are")));
  if (asks) text += summary.questions.text();
  return {findings.messages() + findings.table(isLater || verbosity == Verbosity::Quiet), text};
}

}  // namespace cobfree

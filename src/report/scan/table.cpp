#include <fmt/ranges.h>

#include "report/scan/scan_report.h"
#include "report/summary.h"

namespace cobfree {
namespace {

constexpr std::size_t kMostNames = 6;

std::string fewOf(std::vector<std::string> names) {
  if (names.empty()) return "none";
  const std::size_t total = names.size();
  names.resize(std::min(total, kMostNames));
  return fmt::format("{}{}", fmt::join(names, ", "),
                     total > kMostNames ? fmt::format(", and {} more", total - kMostNames) : "");
}

std::string censusText(const Census& census) {
  std::vector<std::string> parts;
  for (const auto& [name, count] : commonestFirst(census)) parts.push_back(fmt::format("{} ({})", name, count));
  return fewOf(parts);
}

std::string row(std::string_view label, std::string_view text) { return fmt::format("{:<22} {}\n", label, text); }

std::string stockRows(const std::vector<Entry>& entries) {
  Census kinds;
  Census forms;
  Census encodings;
  Census ids;
  Census readings;
  std::array<Entry::Margin, 2> margins;
  std::size_t lines = 0;
  for (const Entry& entry : entries) {
    ++kinds[entry.kind];
    if (entry.form.empty()) continue;
    ++forms[entry.form];
    const char* records = entry.storage.framing.records == Records::Fixed     ? ", fixed records"
                          : entry.storage.framing.records == Records::Rdw     ? ", RDW records"
                          : entry.storage.framing.records == Records::Counted ? ", counted records"
                                                                              : "";
    ++encodings[fmt::format("{}{}{}", entry.encoding, entry.storage.guessed ? " guessed" : "", records)];
    lines += entry.lines;
    for (const Pin& pin : entry.outcome.reading.chosenPins()) ++readings[pin.yaml()];
    for (const auto& [id, count] : entry.ids) ids[id] += count;
    for (std::size_t side = 0; side < margins.size(); ++side) {
      margins.at(side).numbered += entry.margins.at(side).numbered;
      margins.at(side).ids += entry.margins.at(side).ids;
    }
  }
  const auto marginText = [](const Entry::Margin& margin) {
    return fmt::format("numbering on {}, {}", counted(margin.numbered, "line"), counted(margin.ids, "amendment ID"));
  };
  return row("Files", fmt::format("{}: {}", entries.size(), censusText(kinds))) + row("Form", censusText(forms)) +
         row("Encoding", censusText(encodings)) + row("Unusual layouts", censusText(readings)) +
         row("Lines of COBOL", std::to_string(lines)) + row("Columns 1-6", marginText(margins[0])) +
         row("Columns 73-80", marginText(margins[1])) + row("Commonest IDs", censusText(ids));
}

/// The members that have a diagnostic which `wanted` picks, each with the first such reason.
template <typename Wanted>
std::string reasonRows(std::string_view label, const Portfolio& portfolio, const std::vector<Entry>& entries,
                       Wanted wanted) {
  std::size_t count = 0;
  std::string reasons;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const Diagnostics& diagnostics = entries[index].outcome.diagnostics;
    const auto found = std::ranges::find_if(diagnostics, wanted);
    if (found == diagnostics.end() || ++count > kMostNames) continue;
    reasons += fmt::format("  {}{}: {} [{}]\n", printable(portfolio.members[index].path),
                           found->location.line == 0 ? "" : fmt::format(":{}", found->location.line), found->message,
                           describe(found->code).name);
  }
  if (count > kMostNames) reasons += fmt::format("  and {} more; --json lists them\n", count - kMostNames);
  return row(label, count == 0 ? "none" : counted(count, "member")) + reasons;
}

std::string dualRow(const std::vector<Entry>& entries) {
  Census reasons;
  for (const Entry& entry : entries) {
    if (const auto& form = entry.outcome.form; form && form->reason != FormReason::None)
      ++reasons[std::string(nameOf(form->reason))];
  }
  return row("Need dual form for", censusText(reasons));
}

std::string misleadingRow(const std::vector<Entry>& entries) {
  std::size_t places = 0;
  std::size_t members = 0;
  for (const Entry& entry : entries) {
    const auto own = std::ranges::count(entry.outcome.diagnostics, Code::MisleadingIndentation, &Diagnostic::code);
    places += static_cast<std::size_t>(own);
    members += own > 0 ? 1 : 0;
  }
  return row("Misleading indentation", places == 0 ? "none"
                                                   : fmt::format("{} in {}; `cobfree check` shows them",
                                                                 counted(places, "place"), counted(members, "member")));
}

std::string referenceRows(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  Census missing;
  Census vendors;
  Census ambiguous;
  Census missingUnits;
  std::set<std::string> copied;
  std::string example;
  for (const Entry& entry : entries) {
    for (const Entry::Resolved& one : entry.references) {
      const bool copy = one.reference.kind == Reference::Kind::Copy;
      if (copy) copied.insert(bookKey(one.reference.name));
      if (!one.target && one.outside.empty() && (copy || !one.vendors))
        ++(!copy ? missingUnits : one.vendors ? vendors : missing)[printable(one.reference.externalName)];
      if (!copy || !one.ambiguous) continue;
      if (ambiguous.empty() && one.target) {
        example = fmt::format(
            "  Several files have such a name, and each COPY is taken to mean the nearest: {} gets {}.\n"
            "  If your build takes another, exclude the copies that it does not use.\n",
            printable(portfolio.members[static_cast<std::size_t>(&entry - entries.data())].path),
            printable(portfolio.members[*one.target].path));
      }
      ++ambiguous[printable(one.reference.name)];
    }
  }
  std::vector<std::string> unused;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const std::string& path = portfolio.members[index].path;
    if (entries[index].kind == "copybook" && !copied.contains(bookKey(path))) unused.push_back(printable(path));
  }
  return row("Missing copybooks", censusText(missing) + (missing.size() > kMostNames ? "; --missing lists them" : "")) +
         (vendors.empty()
              ? ""
              : row("Vendors' copybooks", censusText(vendors) + "; not found, but -I can name their folder")) +
         row("Copybooks of one name", censusText(ambiguous)) + example + row("Unused copybooks", fewOf(unused)) +
         row("Called, but not found", censusText(missingUnits));
}

}  // namespace

std::vector<std::pair<std::string, std::size_t>> commonestFirst(const Census& census) {
  std::vector<std::pair<std::string, std::size_t>> sorted(census.begin(), census.end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& entry) { return entry.second; });
  return sorted;
}

std::string scanTable(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  const auto has = [](Code code) { return [code](const Diagnostic& one) { return one.code == code; }; };
  Questions questions;
  for (std::size_t index = 0; index < entries.size(); ++index)
    questions.add(portfolio.members[index].path, entries[index].outcome);
  return stockRows(entries) + '\n' +
         reasonRows("Would be refused", portfolio, entries,
                    [](const Diagnostic& one) { return one.severity == Severity::Error; }) +
         reasonRows("Need islands", portfolio, entries, has(Code::FixedIsland)) + dualRow(entries) +
         reasonRows("Stay as they are", portfolio, entries, has(Code::NotDual)) +
         reasonRows("Skipped, but COBOL?", portfolio, entries, has(Code::LooksLikeCobol)) + misleadingRow(entries) +
         '\n' + referenceRows(portfolio, entries) + (!questions.all().empty() ? '\n' + questions.text() : "");
}

std::string scanMissing(const Portfolio& portfolio, const std::vector<Entry>& entries) {
  std::map<std::pair<bool, std::string>, std::set<std::size_t>> callers;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    for (const Entry::Resolved& one : entries[index].references) {
      if (one.reference.kind == Reference::Kind::Copy && !one.target && one.outside.empty())
        callers[{one.vendors, upperCase(one.reference.name)}].insert(index);
    }
  }
  std::string text;
  for (const auto& [book, members] : callers) {
    text += fmt::format("{}\t{}\t{}\t{}\n", printable(book.second), book.first ? "vendor" : "missing", members.size(),
                        printable(portfolio.members[*members.begin()].path));
  }
  return text;
}

}  // namespace cobfree

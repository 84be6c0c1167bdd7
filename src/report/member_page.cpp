#include "report/member_page.h"

#include <fmt/format.h>

#include "report/markup.h"
#include "report/patch.h"

namespace cobfree {
namespace {

void appendText(Bytes& page, const Text& text) {
  if (text.plain) {
    appendHtml(page, text.chars);
  } else {
    appendHtml(page, forDisplay(text.chars, *text.encoding));
  }
}

/// Runs of lines with the same areas: first line, width of the sequence area, whether there is an indicator, margin.
Json layoutsOf(const Source& source) {
  const auto prefix = static_cast<unsigned>(source.reading.prefix);
  Json runs = Json::array();
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (index > 0 && source.lines[index].format == source.lines[index - 1].format) continue;
    const Layout layout = layoutOf(source.lines[index].format, source.reading);
    runs.push_back({index, prefix + layout.sequenceWidth, layout.indicator == Layout::Indicator::Always ? 1 : 0,
                    layout.margin == 0 ? 0 : prefix + layout.margin});
  }
  return runs;
}

std::string editsOf(const std::vector<Edit>& edits, const std::vector<ShownItem>& items) {
  std::string text;
  auto item = items.begin();
  for (const Edit& edit : edits) {
    const bool isItem = item != items.end() && item->edit == &edit;
    fmt::format_to(std::back_inserter(text), R"({}[{},{},{},{},"{}","{}"])", text.empty() ? "" : ",", edit.before.begin,
                   edit.before.end, edit.after.begin, edit.after.end, nameOf(edit.rule),
                   isItem ? item++->fingerprint : "");
  }
  return '[' + text + ']';
}

Json factsOf(const Member& member, const Source& source, const Conversion& conversion, const Outcome& outcome,
             const std::vector<ShownItem>& items) {
  Json diagnostics = Json::array();
  for (const ShownItem& item : items) {
    if (!item.said || item.edition == Edition::First) continue;
    diagnostics.push_back(toJson(*item.said));
    diagnostics.back()["remedy"] = describe(item.said->code).remedy;
    diagnostics.back()["fingerprint"] = item.fingerprint;
  }
  const bool decoded = outcome.status == Status::Converted && !isPatchable(member, conversion);
  return {
      {"status", nameOf(outcome.status)},
      {"decoded",
       decoded ? fmt::format("{} to {}", source.text.storage.encoding->name, source.text.resultEncoding->name) : ""},
      {"before", layoutsOf(source)},
      {"after", conversion.result ? layoutsOf(*conversion.result) : Json::array()},
      {"reading", toJson(outcome.reading)},
      {"assumptions", toJson(outcome.assumptions)},
      {"diagnostics", std::move(diagnostics)}};
}

}  // namespace

std::string pageNameOf(std::string_view path) { return fmt::format("{:016x}.html", digestOf(path).low); }

bool hasPage(const Conversion& conversion) {
  return conversion.detected.source &&
         (conversion.converted() || !conversion.outcome.diagnostics.empty() || !conversion.outcome.assumptions.empty());
}

std::string_view shownStatus(const MemberResult& result) {
  const bool refused = result.outcome.status == Status::Refused;
  return result.placement == Placement::Result || refused ? nameOf(result.outcome.status) : nameOf(result.placement);
}

Bytes memberPage(const Member& member, const Conversion& conversion, const Outcome& outcome,
                 const std::vector<ShownItem>& items) {
  Bytes page;
  if (!conversion.detected.source) return page;
  const Source& source = *conversion.detected.source;
  page.reserve(source.text.chars.size() + conversion.bytes.size() + 16384);
  appendTemplate(page, "member.html", [&](std::string_view slot) {
    if (slot == "path") appendHtml(page, printable(member.path));
    if (slot == "before") appendText(page, source.text);
    if (slot == "after" && conversion.result) appendText(page, conversion.result->text);
    if (slot == "edits") page.append(outcome.status == Status::Converted ? editsOf(conversion.edits, items) : "[]");
    if (slot == "facts") appendScriptData(page, dump(factsOf(member, source, conversion, outcome, items)));
  });
  return page;
}

}  // namespace cobfree

#include "report/documents.h"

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

std::string editsOf(std::span<const Edit> edits, const std::vector<ReviewItem>& items) {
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

Json factsOf(const TextChange& change, const MemberResult& result, const std::vector<ReviewItem>& items) {
  const bool isUpload = result.sending == Sending::Differs;
  Json diagnostics = Json::array();
  for (const ReviewItem& item : items) {
    if (!item.said) continue;
    diagnostics.push_back(toJson(*item.said));
    diagnostics.back().update(Json{{"remedy", describe(item.said->code).remedy}, {"fingerprint", item.fingerprint}});
    // It is a line of the tree, which this page does not show.
    if (isUpload) diagnostics.back()["line"] = 0;
  }
  return {{"status", isUpload ? "to-send" : nameOf(result.outcome.status)},
          {"decoded", change.sources[1] != nullptr && !change.isPatchable},
          {"before", isUpload ? Json::array() : layoutsOf(*change.sources[0])},
          {"after", isUpload || change.sources[1] == nullptr ? Json::array() : layoutsOf(*change.sources[1])},
          {"reading", isUpload ? Json() : toJson(result.outcome.reading)},
          {"assumptions", toJson(result.outcome.assumptions)},
          {"diagnostics", std::move(diagnostics)}};
}

}  // namespace

std::string pageNameOf(std::string_view path) { return fmt::format("{:016x}.html", digestOf(path).low); }

Bytes memberPage(const std::string& path, const TextChange& change, const MemberResult& result,
                 const std::vector<ReviewItem>& items) {
  Bytes page;
  page.reserve(change.sources[0]->text.chars.size() + change.bytes[1].size() + 16384);
  appendTemplate(page, "member.html", [&](std::string_view slot) {
    if (slot == "path") appendHtml(page, printable(path));
    if (slot == "before") appendText(page, change.sources[0]->text);
    if (slot == "after" && change.sources[1] != nullptr) appendText(page, change.sources[1]->text);
    if (slot == "edits") page.append(editsOf(change.edits, items));
    if (slot == "facts") appendScriptData(page, dump(factsOf(change, result, items)));
  });
  return page;
}

}  // namespace cobfree

#include "report/markup.h"

#include "embedded_assets.h"

namespace cobfree {

std::string jsonName(std::string_view name) {
  return findInvalidUtf8(name) == kNone ? std::string(name) : printable(name);
}

std::string dump(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json toJson(const Diagnostic& diagnostic) {
  return {{"code", describe(diagnostic.code).name},
          {"severity", nameOf(diagnostic.severity)},
          {"line", diagnostic.location.line},
          {"column", diagnostic.location.column},
          {"message", diagnostic.message}};
}

Json toJson(const ShownReading& reading) {
  if (!reading.values) return nullptr;
  const ReadingValues& values = *reading.values;
  Json json{{"encoding", values.encoding},       {"records", nameOf(values.records)},
            {"prefix", nameOf(values.prefix)},   {"tab_width", values.tabWidth},
            {"format", nameOf(values.form)},     {"right_margin", values.rightMargin},
            {"columns", nameOf(values.columns)}, {"vendor_comments", Json::array()},
            {"usual", reading.pins.empty()},     {"pins", Json::array()}};
  if (values.vendorComments.bar) json["vendor_comments"].push_back("bar");
  if (values.vendorComments.column1) json["vendor_comments"].push_back("column-1");
  for (const Pin& pin : reading.pins) json["pins"].push_back(pin.yaml());
  json["reason"] = reading.reason.empty() ? Json() : Json(reading.reason);
  return json;
}

Json toJson(const std::vector<Assumption>& assumptions) {
  Json list = Json::array();
  for (const Assumption& one : assumptions)
    list.push_back({{"key", one.key}, {"value", one.value}, {"line", one.line}});
  return list;
}

void appendHtml(Bytes& page, std::string_view text) {
  constexpr char32_t kControlPictures = 0x2400;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t at = findControlOr<'<', '&'>(text, start);
    page.append(text.substr(start, at - start));
    start = at + 1;
    if (at == text.size() || text.substr(at, 2) == "\r\n") continue;
    std::string spelling = text[at] == '<' ? "&lt;" : text[at] == '&' ? "&amp;" : text[at] == '\n' ? "\n" : "";
    if (spelling.empty()) appendUtf8(spelling, kControlPictures + byteOf(text[at]));
    page.append(spelling);
  }
}

void appendScriptData(Bytes& page, std::string_view json) {
  for (std::size_t at = json.find('<'); at != kNone; at = json.find('<')) {
    page.append(json.substr(0, at));
    page.append("\\u003c");
    json.remove_prefix(at + 1);
  }
  page.append(json);
}

std::string_view asset(std::string_view name) {
  const auto* const found = std::ranges::find(embedded::kAssets, name, &embedded::File::first);
  if (found == embedded::kAssets.end()) throw std::logic_error(fmt::format("the asset {} is not embedded", name));
  return found->second;
}

void appendTemplate(Bytes& page, std::string_view name, const std::function<void(std::string_view)>& fill) {
  std::string_view text = asset(name);
  for (std::size_t open = text.find("{{"); open != kNone; open = text.find("{{")) {
    const std::size_t close = text.find("}}", open);
    page.append(text.substr(0, open));
    fill(text.substr(open + 2, close - open - 2));
    text.remove_prefix(close + 2);
  }
  page.append(text);
}

}  // namespace cobfree

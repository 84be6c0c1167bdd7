#include "member/detect/choice.h"

namespace cobfree {

std::array<std::string, kReadingKeys.size()> ReadingValues::spelled() const {
  const auto [bar, column1] = vendorComments;
  return {encoding,
          std::string(nameOf(records)),
          std::string(nameOf(prefix)),
          std::to_string(tabWidth),
          std::string(nameOf(form)),
          std::to_string(rightMargin),
          std::string(nameOf(columns)),
          bar ? (column1 ? "bar,column-1" : "bar") : (column1 ? "column-1" : "none")};
}

ReadingValues valuesOf(const Reading& reading) {
  const Storage& storage = reading.storage;
  return {storage.encoding->name, storage.framing.records, reading.prefix,   reading.form,
          storage.columns,        reading.vendorComments,  storage.tabWidth, reading.rightMargin};
}

std::vector<Pin> ReadingValues::pins(ReadingKeys keys) const {
  const auto values = spelled();
  std::vector<Pin> pins;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!keys[i]) continue;
    const bool isList = kReadingKeys.at(i) == "vendor_comments";
    pins.push_back(
        {fmt::format("source.{}", kReadingKeys.at(i)),
         isList ? fmt::format("[{}]", vendorComments == VendorComments() ? "" : values.at(i)) : values.at(i)});
  }
  return pins;
}

std::vector<Pin> pinsOf(const Reading& reading, const Reading& other) {
  if (reading == other) return {};
  const ReadingValues own = valuesOf(reading);
  const auto values = own.spelled();
  const auto otherValues = valuesOf(other).spelled();
  ReadingKeys differing;
  for (std::size_t i = 0; i < values.size(); ++i) differing[i] = values.at(i) != otherValues.at(i);
  return own.pins(differing);
}

std::string yamlOf(const std::vector<Pin>& pins, std::string_view separator) {
  std::string text;
  for (const Pin& pin : pins) text.append(text.empty() ? "" : separator).append(pin.yaml());
  return text;
}

}  // namespace cobfree

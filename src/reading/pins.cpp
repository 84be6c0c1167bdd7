#include "reading/pins.h"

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

std::vector<Pin> pinsOf(const Reading& reading, const Reading& other) {
  const auto values = valuesOf(reading).spelled();
  const auto otherValues = valuesOf(other).spelled();
  std::vector<Pin> pins;
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::string value = values.at(i);
    if (value == otherValues.at(i)) continue;
    if (kReadingKeys.at(i) == "vendor_comments")
      value = fmt::format("[{}]", reading.vendorComments == VendorComments() ? "" : value);
    pins.push_back({fmt::format("source.{}", kReadingKeys.at(i)), std::move(value)});
  }
  return pins;
}

std::string yamlOf(const std::vector<Pin>& pins, std::string_view separator) {
  std::string text;
  for (const Pin& pin : pins) text.append(text.empty() ? "" : separator).append(pin.yaml());
  return text;
}

}  // namespace cobfree

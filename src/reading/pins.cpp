#include "reading/pins.h"

#include <charconv>

#include "text/ascii.h"

namespace cobfree {

std::array<std::string, kReadingKeys.size()> valuesOf(const Reading& reading) {
  const VendorComments& comments = reading.vendorComments;
  return {reading.storage.encoding->name,
          std::string(nameOf(reading.storage.framing.records)),
          std::string(nameOf(reading.prefix)),
          std::to_string(reading.storage.tabWidth),
          std::string(nameOf(reading.form)),
          std::to_string(reading.rightMargin),
          std::string(nameOf(reading.storage.columns)),
          comments.bar ? (comments.column1 ? "bar,column-1" : "bar") : (comments.column1 ? "column-1" : "none")};
}

std::vector<std::string> pinsOf(const Reading& reading, const Reading& usual) {
  const auto values = valuesOf(reading);
  const auto usualValues = valuesOf(usual);
  std::vector<std::string> pins;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values.at(i) == usualValues.at(i)) continue;
    const bool list = kReadingKeys.at(i) == "vendor_comments";
    pins.push_back(fmt::format("source.{}: {}", kReadingKeys.at(i),
                               !list                    ? values.at(i)
                               : values.at(i) == "none" ? "[]"
                                                        : '[' + values.at(i) + ']'));
  }
  return pins;
}

std::string Habit::text() const { return fmt::format("{}/{}/{}", nameOf(form), rightMargin, tabWidth); }

Habit Habit::of(std::string_view text) {
  Habit habit{formNamed(takeUntil(text, '/')).value_or(Form::Fixed)};
  for (unsigned* number : {&habit.rightMargin, &habit.tabWidth}) {
    const std::string_view digits = takeUntil(text, '/');
    std::from_chars(digits.data(), digits.data() + digits.size(), *number);
  }
  return habit;
}

}  // namespace cobfree

#pragma once

#include <array>
#include <bitset>
#include <string>
#include <vector>

#include "cobol/lines/reference_format.h"

namespace cobfree {

/// The keys of a profile that make up a reading, without `source.`.
constexpr std::array<std::string_view, 8> kReadingKeys{"encoding", "records",      "prefix",  "tab_width",
                                                       "format",   "right_margin", "columns", "vendor_comments"};

/// Some of them, each with the bit of its place in that list.
using ReadingKeys = std::bitset<kReadingKeys.size()>;

/// A key of a profile with a value, as YAML and `--set` spell it.
struct Pin {
  std::string key;
  std::string value;

  [[nodiscard]] std::string yaml() const { return key + ": " + value; }
  auto operator<=>(const Pin&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// What those keys would have to say.
struct ReadingValues {
  std::string encoding;
  Records records = Records::Lines;
  Prefix prefix = Prefix::None;
  Form form = Form::Fixed;
  Columns columns = Columns::Auto;
  VendorComments vendorComments = {};
  unsigned tabWidth = 0;
  unsigned rightMargin = 0;

  /// In the order of `kReadingKeys`. None has a blank; a list has commas, and is `none` if it is empty.
  [[nodiscard]] std::array<std::string, kReadingKeys.size()> spelled() const;
  [[nodiscard]] std::vector<Pin> pins(ReadingKeys keys) const;
  bool operator==(const ReadingValues&) const = default;
};

ReadingValues valuesOf(const Reading& reading);

/// The keys that turn `other` into `reading`.
std::vector<Pin> pinsOf(const Reading& reading, const Reading& other);

std::string yamlOf(const std::vector<Pin>& pins, std::string_view separator);

/// A value that was taken although the text does not prove it. Setting the key settles it.
struct Assumption : Pin {
  std::string alternative = {};  ///< The value that it was preferred to.
  std::uint32_t line = 0;        ///< The first that depends on it, from 1.

  bool operator==(const Assumption&) const = default;
};

}  // namespace cobfree

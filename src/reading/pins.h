#pragma once

#include <array>
#include <string>
#include <vector>

#include "format/reference_format.h"

namespace cobfree {

/// The keys of a profile that make up a reading, without `source.`.
constexpr std::array<std::string_view, 8> kReadingKeys{"encoding", "records",      "prefix",  "tab_width",
                                                       "format",   "right_margin", "columns", "vendor_comments"};

/// What each of those keys would have to say. None has a blank; a list has commas, and is `none` if it is empty.
std::array<std::string, kReadingKeys.size()> valuesOf(const Reading& reading);

/// The keys that turn `usual` into `reading`, as lines of YAML: `source.tab_width: 4`.
std::vector<std::string> pinsOf(const Reading& reading, const Reading& usual);

/// What a member's reading means for the books that it copies, and can be stored as text.
struct Habit {
  Form form = Form::Fixed;
  unsigned rightMargin = kStandardMargin;
  unsigned tabWidth = kUsualTabWidth;

  [[nodiscard]] std::string text() const;
  static Habit of(std::string_view text);
  auto operator<=>(const Habit&) const = default;  // NOLINT(modernize-use-nullptr)
};

}  // namespace cobfree

#pragma once

#include <array>
#include <bitset>
#include <functional>
#include <string>
#include <vector>

#include "member/detect/recognition.h"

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

/// What the members that copy one say of it.
struct Callers {
  std::vector<CallerFormat> formats = {};  ///< Empty if there are none, or if all are read in the usual way.
  /// Whether there are any. It is asked only where that matters.
  std::function<bool()> exist = [] { return false; };
};

/// What came of choosing a member's reading.
struct ReadingOutcome {
  Diagnostics diagnostics;
  std::vector<Assumption> assumptions;
  std::vector<Assumption> questions;  ///< The open ones, for which it is refused. Each has two of its answers.
  std::vector<Pin> pins;  ///< The keys in which the reading is not the usual one, or that would end a refusal.
  std::string reason;     ///< Why it is not.
  Resemblance resemblance = Resemblance::None;
  MarginVerdicts margins;
  Diagnostics dialect;  ///< A warning for each place that the note `dialect` sums up, and each missing period.
};

/// A member, read.
struct Choice : ReadingOutcome {
  std::optional<Source> source;  ///< Null if the bytes cannot be decoded; incomplete if `diagnostics` has an error.
};

/// Chooses the reading of a member, whose bytes were decoded to `text`, by the rules of docs/reading.md. `decoding` is
/// what was said then.
Choice chooseReading(const Subject& subject, Text text, const Diagnostics& decoding = {}, const Callers& callers = {});

/// The same, with the decoding.
Choice readMember(std::string_view bytes, const Settings& settings, std::string_view path = {});

}  // namespace cobfree

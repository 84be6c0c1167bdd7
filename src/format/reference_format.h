#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace re2 {
class RE2;
}

namespace cobfree {

/// Trimmed is fixed form whose sequence area was cut off.
enum class Form : std::uint8_t { Fixed, Variable, Terminal, XOpen, Trimmed, Free };

constexpr unsigned kSequenceWidth = 6;
constexpr unsigned kAreaAWidth = 4;
constexpr unsigned kStandardMargin = 72;
constexpr unsigned kIdentificationWidth = 8;  ///< Columns 73-80.
constexpr unsigned kLongestFreeLine = 255;
constexpr unsigned kLastStartingColumn = 10;

struct ReferenceFormat {
  Form form = Form::Fixed;
  std::uint8_t startingColumn = 1;

  [[nodiscard]] bool isFree() const { return form == Form::Free; }
  bool operator==(const ReferenceFormat&) const = default;
};

struct ColumnRange {
  unsigned first = 0;
  unsigned last = 0;
};

/// How to tell amendment IDs from numbering.
struct AmendmentRules {
  std::optional<ColumnRange> left = ColumnRange{1, 6};
  std::optional<ColumnRange> right = ColumnRange{73, 80};
  std::shared_ptr<const re2::RE2> pattern = nullptr;
};

struct FormatOptions {
  std::optional<Form> form;  ///< At the first line; null: detect it.
  unsigned rightMargin = kStandardMargin;
  unsigned variableMargin = 250;
  std::string commentIndicators;
  bool barComments = false;
  bool column1Comments = false;
  bool converted = false;  ///< The text is the result of a conversion: its margins hold IDs only.
  AmendmentRules amendments;
};

/// Where the areas of a line lie. A format is this value; the reader has no branch for any one of them.
struct Layout {
  enum class Indicator : std::uint8_t { None, Always, Optional };

  unsigned sequenceWidth = 0;
  Indicator indicator = Indicator::None;
  std::string_view debuggingMark = {};  ///< Where the indicator is optional.
  unsigned margin = 0;                  ///< The last column of program text, to which open literals run; 0: none.
  bool hasAreaB = true;                 ///< A comment-entry goes on in it.
};

Layout layoutOf(ReferenceFormat format, const FormatOptions& options);

std::string_view nameOf(Form form);
std::optional<Form> formNamed(std::string_view name);

}  // namespace cobfree

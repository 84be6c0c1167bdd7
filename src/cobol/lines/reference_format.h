#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/paths.h"
#include "base/text/text.h"

namespace re2 {
class RE2;
}

namespace cobfree {

/// Trimmed is fixed form whose sequence area was cut off.
enum class Form : std::uint8_t { Fixed, Variable, Terminal, XOpen, Trimmed, Free, XCard, Crt, CobolX };

constexpr std::size_t kFormCount = static_cast<std::size_t>(Form::CobolX) + 1;

constexpr unsigned kSequenceWidth = 6;
constexpr unsigned kAreaAWidth = 4;
constexpr unsigned kStandardMargin = 72;
constexpr unsigned kIdentificationWidth = 8;  ///< Columns 73-80.
constexpr unsigned kUsualWideMargin = 250;    ///< That of variable format.
constexpr unsigned kLongestFreeLine = 255;
constexpr unsigned kLastStartingColumn = 10;

struct ReferenceFormat {
  Form form = Form::Fixed;
  std::uint8_t startingColumn : 4 = 1;
  bool bySet : 1 = false;  ///< It is variable format, and a SET directive said so.

  [[nodiscard]] bool isFree() const { return form == Form::Free; }
  bool operator==(const ReferenceFormat&) const = default;
};

struct ColumnRange {
  unsigned first = 0;
  unsigned last = 0;
};

/// What becomes of tags that name the member or its deck. `Auto` drops them, as an assumption.
enum class DeckNames : std::uint8_t { Auto, Drop, Keep };

/// How to tell amendment IDs from numbering.
struct AmendmentRules {
  std::optional<ColumnRange> left = ColumnRange{1, 6};
  std::optional<ColumnRange> right = ColumnRange{73, 80};
  std::shared_ptr<const re2::RE2> pattern = nullptr;
  std::shared_ptr<const re2::RE2> ignore = nullptr;
  DeckNames deckNames = DeckNames::Auto;
  bool keepsNumbers = false;  ///< What looks like numbering is kept as IDs too.
};

/// What a printer or IBM i has before the 80 columns of a line. The value is its width.
enum class Prefix : std::uint8_t { None = 0, PrintControl = 1, Date = 6, NumberAndDate = 12 };

struct VendorComments {
  bool bar = false;
  bool column1 = false;

  auto operator<=>(const VendorComments&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// What a profile says of the reference format. What is null is left to the member's text.
struct FormatOptions {
  std::optional<Form> form;
  std::optional<Prefix> prefix;
  std::optional<unsigned> rightMargin;
  std::optional<unsigned> variableMargin;
  unsigned usualVariableMargin = 250;
  std::string commentIndicators;
  std::optional<VendorComments> vendorComments;
  AmendmentRules amendments;
  std::shared_ptr<const GlobSet> statements = nullptr;  ///< The words that open statements of the site's own.
};

/// All that must be known to get from a member's bytes to its words, and that the member does not name.
struct Reading {
  Storage storage;
  Prefix prefix = Prefix::None;
  Form form = Form::Fixed;  ///< At the first line.
  unsigned rightMargin = kStandardMargin;
  unsigned variableMargin = 250;
  std::string commentIndicators = {};
  VendorComments vendorComments = {};
  std::shared_ptr<const GlobSet> statements = nullptr;
  bool column1Debugging = false;  ///< In free form, `D` and a blank in column 1 open a debugging line.

  bool operator==(const Reading&) const = default;
};

/// The part of a member's reading that holds for the books that it copies.
struct CallerFormat {
  Form form = Form::Fixed;
  unsigned rightMargin = kStandardMargin;
  unsigned tabWidth = kUsualTabWidth;
  VendorComments vendorComments = {};
  bool declared = false;  ///< A directive set the form.

  [[nodiscard]] std::string text() const;
  auto operator<=>(const CallerFormat&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Where the areas of a line lie. A format is this value; the reader has no branch for any one of them.
struct Layout {
  enum class Indicator : std::uint8_t { None, Always, Optional };

  unsigned sequenceWidth = 0;
  Indicator indicator = Indicator::None;
  std::string_view debuggingMark = {};  ///< Where the indicator is optional.
  bool continues = true;                ///< A hyphen is an indicator.
  unsigned margin = 0;                  ///< The last column of program text; 0: none.
  bool pads = true;                     ///< An open literal runs to the margin.
  bool hasAreaB = true;                 ///< A comment-entry goes on in it.
};

Layout layoutOf(ReferenceFormat format, const Reading& reading);

std::string_view nameOf(Form form);
std::string_view nameOf(Prefix prefix);
/// Takes the names of GnuCOBOL 3.2 too.
std::optional<Form> formNamed(std::string_view name);

}  // namespace cobfree

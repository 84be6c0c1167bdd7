#include "cobol/lines/reference_format.h"

namespace cobfree {
namespace {

/// Where GnuCOBOL 3.2 ends terminal text.
constexpr unsigned kTerminalMargin = 320;

constexpr std::array<std::string_view, kFormCount> kFormNames{"fixed", "variable", "terminal", "xopen", "trimmed",
                                                              "free",  "xcard",    "crt",      "cobolx"};

}  // namespace

Layout layoutOf(ReferenceFormat format, const Reading& reading) {
  using enum Layout::Indicator;
  switch (format.form) {
    case Form::Fixed:
      return {.sequenceWidth = kSequenceWidth, .indicator = Always, .margin = reading.rightMargin};
    case Form::Variable:
      // Under SOURCEFORMAT, even GnuCOBOL 3.1 ends the line where Micro Focus does.
      return {.sequenceWidth = kSequenceWidth,
              .indicator = Always,
              .margin = format.bySet ? std::min(reading.variableMargin, kUsualWideMargin) : reading.variableMargin};
    case Form::Terminal:
      return {.indicator = Optional, .debuggingMark = "\\D", .margin = kTerminalMargin, .pads = false};
    case Form::XOpen:
      return {
          .indicator = Optional, .debuggingMark = "D ", .continues = false, .margin = kLongestFreeLine, .pads = false};
    case Form::XCard:
      return {.sequenceWidth = kSequenceWidth, .indicator = Always, .margin = kLongestFreeLine};
    case Form::Crt:
      return {.indicator = Optional, .debuggingMark = "D", .margin = kTerminalMargin, .pads = false};
    case Form::CobolX:
      return {.indicator = Always, .margin = kLongestFreeLine, .pads = false};
    case Form::Trimmed:
      return {.indicator = Always, .margin = reading.rightMargin - kSequenceWidth};
    case Form::Free:
      break;
  }
  return {.sequenceWidth = format.startingColumn - 1U, .hasAreaB = false};
}

std::string_view nameOf(Form form) { return kFormNames.at(static_cast<std::size_t>(form)); }

std::string_view nameOf(Prefix prefix) {
  if (prefix == Prefix::PrintControl) return "print-control";
  return prefix == Prefix::None ? "none" : prefix == Prefix::Date ? "date" : "number-and-date";
}

std::string CallerFormat::text() const {
  return fmt::format("{}/{}/{}/{:d}{:d}{:d}", nameOf(form), rightMargin, tabWidth, vendorComments.bar,
                     vendorComments.column1, declared);
}

std::optional<Form> formNamed(std::string_view name) {
  if (equalsIgnoringCase(name, "cobol85")) return Form::Fixed;
  for (std::size_t i = 0; i < kFormNames.size(); ++i) {
    if (equalsIgnoringCase(name, kFormNames.at(i))) return static_cast<Form>(i);
  }
  return std::nullopt;
}

}  // namespace cobfree

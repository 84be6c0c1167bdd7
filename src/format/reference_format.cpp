#include "format/reference_format.h"

#include <array>

#include "text/ascii.h"

namespace cobfree {
namespace {

constexpr std::array<std::string_view, 6> kFormNames{"fixed", "variable", "terminal", "xopen", "trimmed", "free"};

}  // namespace

Layout layoutOf(ReferenceFormat format, const FormatOptions& options) {
  using enum Layout::Indicator;
  switch (format.form) {
    case Form::Fixed:
      return {.sequenceWidth = kSequenceWidth, .indicator = Always, .margin = options.rightMargin};
    case Form::Variable:
      return {.sequenceWidth = kSequenceWidth, .indicator = Always, .margin = options.variableMargin};
    case Form::Terminal:
      return {.indicator = Optional, .debuggingMark = "\\D"};
    case Form::XOpen:
      return {.indicator = Optional, .debuggingMark = "D "};
    case Form::Trimmed:
      return {.indicator = Always, .margin = options.rightMargin - kSequenceWidth};
    case Form::Free:
      break;
  }
  return {.sequenceWidth = format.startingColumn - 1U, .hasAreaB = false};
}

std::string_view nameOf(Form form) { return kFormNames.at(static_cast<std::size_t>(form)); }

std::optional<Form> formNamed(std::string_view name) {
  for (std::size_t i = 0; i < kFormNames.size(); ++i) {
    if (equalsIgnoringCase(name, kFormNames.at(i))) return static_cast<Form>(i);
  }
  return std::nullopt;
}

}  // namespace cobfree

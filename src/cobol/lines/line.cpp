#include "cobol/lines/line.h"

#include <numeric>

#include "base/text/ascii.h"

namespace cobfree {
namespace {

std::size_t optionalIndicatorSize(std::string_view raw, const Layout& layout) {
  // X/Open takes the capital only, since `d` is a common name.
  if (layout.continues ? startsIgnoringCase(raw, layout.debuggingMark) : raw.starts_with(layout.debuggingMark))
    return layout.debuggingMark.size();
  return !raw.empty() && contains(layout.continues ? "*/$-" : "*/$", raw.front()) && !raw.starts_with("*>") ? 1 : 0;
}

}  // namespace

char splitAnyAreas(Line& line, const std::uint8_t* widths, const Layout& layout) {
  const std::string_view raw = line.raw();
  const std::size_t sequenceEnd = std::min<std::size_t>(offsetAfter(raw, widths, layout.sequenceWidth), UINT8_MAX);
  std::size_t begin = sequenceEnd;
  char indicator = ' ';
  if (layout.indicator == Layout::Indicator::Always) [[likely]] {
    begin = offsetAfter(raw, widths, layout.sequenceWidth + 1);
    if (begin > sequenceEnd) indicator = raw[sequenceEnd];
  } else if (layout.indicator == Layout::Indicator::Optional) {
    begin = optionalIndicatorSize(raw, layout);
    if (begin > 0) indicator = begin == 1 ? raw.front() : 'D';
  }
  std::size_t end = raw.size();
  if (layout.margin != 0) {
    end = offsetAfter(raw, widths, layout.margin);
    const std::size_t columns = widths == nullptr ? end : std::accumulate(widths, widths + end, std::size_t{0});
    if (layout.pads)
      line.padding = static_cast<std::uint16_t>(layout.margin - std::min<std::size_t>(columns, layout.margin));
  }
  line.sequenceSize = static_cast<std::uint8_t>(sequenceEnd);
  line.area = {begin, end};
  return indicator;
}

}  // namespace cobfree

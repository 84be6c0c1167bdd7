#include "format/odd_spaces.h"

#include <numeric>

#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

std::string_view oddSpaceName(std::string_view character, const Encoding& encoding) {
  if (character == "\f") return "form feed";
  if (character == encoding.noBreakSpace) return "no-break space";
  return character == encoding.wideSpace ? "full-width space" : "";
}

}  // namespace

const std::uint8_t* blankOddSpaces(Source& source, std::size_t index, const Layout& layout,
                                   std::vector<std::uint8_t>& scratch, Diagnostics& diagnostics) {
  Line& line = source.lines[index];
  const std::string_view raw = line.raw();
  const std::uint8_t* widths = source.text.widthsOf(raw);
  if (findFirst(raw, 0, [](Block block) { return block < ' '; }) == raw.size()) return widths;

  const Encoding& encoding = *source.text.encoding;
  Bytes copy;
  scratch.clear();
  bool changed = false;
  bool inComment = false;
  char quote = 0;
  for (std::size_t at = 0, column = 0; at < raw.size();) {
    const std::string_view character = raw.substr(at, characterSize(raw.substr(at), encoding.charset));
    const std::size_t width =
        widths == nullptr ? character.size() : std::accumulate(widths + at, widths + at + character.size(), 0U);
    const std::string_view name = quote == 0 && !inComment ? oddSpaceName(character, encoding) : "";
    if (name.empty()) {
      copy.append(character);
      for (std::size_t i = 0; i < character.size(); ++i) scratch.push_back(widths == nullptr ? 1 : widths[at + i]);
    } else {
      if (!std::exchange(changed, true)) diagnostics.add(diagnose(Code::OddSpace, source.locate(index, at), name));
      copy.append(width, ' ');
      scratch.resize(copy.size(), 1);
    }
    if (column >= layout.sequenceWidth) {
      const bool atIndicator = column == layout.sequenceWidth && layout.indicator != Layout::Indicator::None;
      inComment = inComment || (quote == 0 && raw.substr(at, 2) == "*>") || (atIndicator && contains("*/", raw[at]));
      if (isQuote(raw[at]) && (quote == 0 || quote == raw[at])) quote = quote == 0 ? raw[at] : '\0';
    }
    column += width;
    at += character.size();
  }
  if (!changed) return widths;
  line.data = copy.view().data();
  line.size = static_cast<std::uint32_t>(copy.size());
  source.patchedLines.push_back(std::move(copy));
  return scratch.data();
}

}  // namespace cobfree

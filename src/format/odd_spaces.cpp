#include "format/odd_spaces.h"

#include <numeric>

#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

/// The value of a control character; 0xFFFFFFFF for any other.
char32_t controlValue(std::string_view character, const Encoding& encoding) {
  const char32_t value = character.size() == 1 ? encoding.singleBytes.at(byteOf(character[0]))
                         : encoding.charset == Charset::Utf8 && character[0] == '\xC2' ? byteOf(character[1])
                                                                                       : Encoding::kUnassigned;
  return value < ' ' || (value >= 0x7F && value < 0xA0) ? value : Encoding::kUnassigned;
}

std::string_view oddSpaceName(std::string_view character, const Encoding& encoding) {
  if (character == "\f") return "form feed";
  if (controlValue(character, encoding) != Encoding::kUnassigned) return "control character";
  if (character == encoding.noBreakSpace) return "no-break space";
  return character == encoding.wideSpace ? "full-width space" : "";
}

/// A quick look, which spares most lines being cut into characters.
bool mayHoldOddSpace(std::string_view line, const Layout& layout, const Encoding& encoding) {
  const std::size_t first = findFirst(line, 0, [](Block block) { return block < ' '; });
  if (first == line.size()) return false;
  if (layout.indicator == Layout::Indicator::Always && first > layout.sequenceWidth &&
      line[layout.sequenceWidth] == '*' && !contains(line.substr(0, layout.sequenceWidth), '\x7F'))
    return false;
  const bool utf8 = encoding.charset == Charset::Utf8;
  const auto suspect = [&](char c) {
    return byteOf(c) < ' ' || c == '\x7F' || (utf8 ? c == '\xC2' : isHigh(c) && byteOf(c) <= 0xA0);
  };
  return std::ranges::any_of(line.substr(first), suspect) || contains(line, '\x7F') ||
         (!encoding.wideSpace.empty() && contains(line, encoding.wideSpace)) ||
         (!encoding.noBreakSpace.empty() && contains(line, encoding.noBreakSpace));
}

/// Whether the next character of a line is in a literal or a comment.
struct Context {
  char quote = 0;
  bool inComment = false;

  void pass(std::string_view rest, bool isIndicator) {
    inComment = inComment || (quote == 0 && rest.starts_with("*>")) || (isIndicator && contains("*/", rest[0]));
    if (isQuote(rest[0]) && (quote == 0 || quote == rest[0])) quote = quote == 0 ? rest[0] : '\0';
  }
};

}  // namespace

const std::uint8_t* blankOddSpaces(Source& source, std::size_t index, const Layout& layout,
                                   std::vector<std::uint8_t>& scratch, Diagnostics& diagnostics) {
  Line& line = source.lines[index];
  const std::string_view raw = line.raw();
  const std::uint8_t* widths = source.text.widthsOf(raw, scratch);
  if (!mayHoldOddSpace(raw, layout, *source.text.encoding)) return widths;

  const Encoding& encoding = *source.text.encoding;
  const bool changesBytes = source.text.storage.encoding->family == Encoding::Family::Ebcdic &&
                            source.text.resultEncoding->family != Encoding::Family::Ebcdic;
  Bytes copy;
  std::vector<std::uint8_t> copyWidths;
  bool changed = false;
  Context context;
  for (std::size_t at = 0, column = 0; at < raw.size();) {
    const std::string_view character = raw.substr(at, characterSize(raw.substr(at), encoding.charset));
    const std::size_t width =
        widths == nullptr ? character.size() : std::accumulate(widths + at, widths + at + character.size(), 0U);
    const std::string_view name = context.quote == 0 && !context.inComment ? oddSpaceName(character, encoding) : "";
    if (context.quote != 0 && !context.inComment && changesBytes &&
        controlValue(character, encoding) != Encoding::kUnassigned) {
      diagnostics.add(
          diagnose(Code::HostByte, source.locate(index, at), std::uint32_t{controlValue(character, encoding)}));
    }
    if (name.empty()) {
      copy.append(character);
      for (std::size_t i = 0; i < character.size(); ++i) copyWidths.push_back(widths == nullptr ? 1 : widths[at + i]);
    } else {
      if (!std::exchange(changed, true)) diagnostics.add(diagnose(Code::OddSpace, source.locate(index, at), name));
      copy.append(width, ' ');
      copyWidths.resize(copy.size(), 1);
    }
    if (column >= layout.sequenceWidth) {
      context.pass(raw.substr(at), column == layout.sequenceWidth && layout.indicator != Layout::Indicator::None);
    }
    column += width;
    at += character.size();
  }
  if (!changed) return widths;
  line.data = copy.view().data();
  line.size = static_cast<std::uint32_t>(copy.size());
  source.patchedLines.push_back(std::move(copy));
  scratch = std::move(copyWidths);
  return scratch.data();
}

void checkRawBytes(const Source& source, Diagnostics& diagnostics) {
  const auto prefix = static_cast<std::uint32_t>(source.reading.prefix);
  for (const Text::RawByte& raw : source.text.rawBytes) {
    const std::size_t offset = raw.offset - std::min(raw.offset, prefix);
    const Location place = source.locate(raw.line, offset);
    diagnostics.add(source.inLiteral(raw.line, offset)
                        ? diagnose(Code::ControlCharacter, place, std::uint32_t{raw.value})
                        : diagnose(Code::OddSpace, place, "control character"));
  }
}

}  // namespace cobfree

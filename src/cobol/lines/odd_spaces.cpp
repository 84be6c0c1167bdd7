
#include "cobol/lexer/lexer.h"
#include "cobol/lines/reader.h"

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

/// The literals of a line, and where its comment starts.
struct Quoted {
  std::vector<Token> literals;
  std::size_t comment = kNone;

  Quoted(std::string_view raw, std::size_t begin, const Layout& layout, Charset charset) {
    if (layout.indicator != Layout::Indicator::None && begin < raw.size() && contains("*/", raw[begin])) {
      comment = begin;
      return;
    }
    Lexer(charset).cut({.text = raw, .start = begin}, literals);
    if (!literals.empty() && literals.back().is(Symbol::Comment)) comment = literals.back().offset();
    std::erase_if(literals, [&](const Token& token) { return std::ranges::none_of(token.textIn(raw), isQuote); });
  }

  [[nodiscard]] bool holds(std::size_t at) const {
    const auto after = std::ranges::upper_bound(literals, at, {}, &Token::offset);
    return after != literals.begin() && at < std::prev(after)->end().offset;
  }
};

std::size_t widthOf(Span character, const std::uint8_t* widths) {
  return widths == nullptr ? character.size() : std::accumulate(widths + character.begin, widths + character.end, 0U);
}

/// Reports the first between the margins, and each control character in a literal that leaves EBCDIC.
std::vector<Span> findOddSpaces(const SourceLines& source, std::size_t index, const Layout& layout,
                                const std::uint8_t* widths, Diagnostics& diagnostics) {
  const std::string_view raw = source.lines[index].raw();
  const Encoding& encoding = *source.text.encoding;
  const bool changesBytes = source.text.storage.encoding->family == Encoding::Family::Ebcdic &&
                            source.text.resultEncoding->family != Encoding::Family::Ebcdic;
  std::vector<Span> spaces;
  std::optional<Quoted> quoted;
  bool reported = false;
  for (std::size_t at = 0, column = 0; at < raw.size();) {
    const bool printable = raw[at] >= ' ' && raw[at] != '\x7F';
    const std::string_view character = raw.substr(at, printable ? 1 : characterSize(raw.substr(at), encoding.charset));
    const Span span(at, at + character.size());
    if (const std::string_view name = printable ? "" : oddSpaceName(character, encoding); !name.empty()) {
      if (!quoted) quoted.emplace(raw, offsetAfter(raw, widths, layout.sequenceWidth), layout, encoding.charset);
      if (at > quoted->comment) break;
      const bool inText = column >= layout.sequenceWidth && (layout.margin == 0 || column < layout.margin);
      if (!quoted->holds(at)) {
        if (inText && !std::exchange(reported, true))
          diagnostics.add(diagnose(Code::OddSpace, source.locate(index, at), name));
        spaces.push_back(span);
      } else if (changesBytes && controlValue(character, encoding) != Encoding::kUnassigned) {
        diagnostics.add(
            diagnose(Code::HostByte, source.locate(index, at), std::uint32_t{controlValue(character, encoding)}));
      }
    }
    column += widthOf(span, widths);
    at = span.end;
  }
  return spaces;
}

}  // namespace

const std::uint8_t* blankOddSpaces(SourceLines& source, std::size_t index, const Layout& layout,
                                   std::vector<std::uint8_t>& scratch, Diagnostics& diagnostics) {
  Line& line = source.lines[index];
  const std::string_view raw = line.raw();
  const std::uint8_t* widths = source.text.widthsOf(raw, scratch);
  if (isPrintableAscii(raw)) return widths;
  const std::vector<Span> spaces = findOddSpaces(source, index, layout, widths, diagnostics);
  if (spaces.empty()) return widths;

  Bytes copy(line.prefix());
  std::vector<std::uint8_t> copyWidths;
  std::size_t at = 0;
  const auto copyUpTo = [&](std::size_t end) {
    copy.append(raw.substr(at, end - at));
    for (; at < end; ++at) copyWidths.push_back(widths == nullptr ? 1 : widths[at]);
  };
  for (const Span space : spaces) {
    copyUpTo(space.begin);
    copy.append(widthOf(space, widths), ' ');
    copyWidths.resize(copy.size() - line.prefixSize, 1);
    at = space.end;
  }
  copyUpTo(raw.size());
  line.data = copy.view().data() + line.prefixSize;
  line.size = static_cast<std::uint32_t>(copy.size() - line.prefixSize);
  line.patched = true;
  source.patchedLines.push_back(std::move(copy));
  scratch = std::move(copyWidths);
  return scratch.data();
}

void checkRawBytes(const SourceLines& source, Diagnostics& diagnostics) {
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

#include "text/text.h"

#include <numeric>

#include "text/ascii.h"
#include "text/block.h"
#include "text/transcoder.h"

namespace cobfree {
namespace {

/// Whether `body` has printable ASCII, LF and CRLF only.
bool isPlain(std::string_view body) {
  return withWidestVector([body]<typename Vector>() {
    Vector odd{};
    Vector block;
    Vector next;
    std::size_t at = 0;
    for (; at + sizeof(Vector) < body.size(); at += sizeof(Vector)) {
      std::memcpy(&block, &body[at], sizeof(Vector));
      std::memcpy(&next, &body[at + 1], sizeof(Vector));
      odd |= (block < ' ') & ~((block == '\n') | ((block == '\r') & (next == '\n')));
    }
    for (; at < body.size(); ++at) {
      if ((body[at] < ' ' || isHigh(body[at])) && body[at] != '\n' && body.substr(at, 2) != "\r\n") return false;
    }
    return bitsOf(odd) == 0;
  });
}

Location endOf(std::string_view utf8Text) {
  const std::string_view line = utf8Text.substr(utf8Text.rfind('\n') + 1);
  const auto column = static_cast<std::uint32_t>(columnsOf(line, Charset::Utf8, Columns::Characters));
  return {static_cast<std::uint32_t>(std::ranges::count(utf8Text, '\n') + 1), column + 1};
}

void chooseResultEncoding(Text& text, const TextOptions& options) {
  const Encoding& source = *text.storage.encoding;
  if (options.targetEncoding != nullptr) {
    text.resultEncoding = options.targetEncoding;
    text.resultMarked = options.targetMarked;
  } else {
    text.resultEncoding = source.family == Encoding::Family::Ebcdic ? &counterpartOf(source) : &source;
    text.resultMarked = text.storage.markSize > 0;
  }
  text.encoding = text.resultEncoding->family == Encoding::Family::Ascii ? text.resultEncoding : &utf8();
}

}  // namespace

bool Text::transcoded() const {
  const bool bothAscii = ascii && resultEncoding->family == Encoding::Family::Ascii;
  return storage.framing.records == Records::Rdw || storage.encoding->family != Encoding::Family::Ascii ||
         !(bothAscii || storage.encoding->is(*resultEncoding));
}

Location Text::locate(std::uint32_t number, std::string_view line, std::size_t offset) const {
  constexpr std::size_t kReach = 120;
  offset = std::min(offset, line.size());
  const bool own =
      std::less_equal()(chars.data(), line.data()) && std::less()(line.data(), chars.data() + chars.size());
  const std::uint8_t* lineWidths = own ? widthsOf(line) : nullptr;
  const std::size_t column = lineWidths == nullptr ? offset : std::accumulate(lineWidths, lineWidths + offset, 0U);
  const std::size_t start = offset > kReach ? offset - kReach / 2 : 0;
  const std::string before = printable(forDisplay(line.substr(start, offset - start), *encoding));
  const std::string excerpt = before + printable(forDisplay(line.substr(offset, kReach), *encoding));
  std::size_t character = columnsOf(line.substr(0, offset), encoding->charset, Columns::Characters);
  for (const Tab& tab : std::ranges::equal_range(tabs, number - 1, {}, &Tab::line)) {
    if (tab.offset < offset) character -= std::min<std::size_t>(tab.blanks - 1, offset - tab.offset);
  }
  return {number, static_cast<std::uint32_t>(column + 1), std::string(trimRight(excerpt)),
          static_cast<std::uint32_t>(columnsOf(before, Charset::Utf8, Columns::Width)),
          static_cast<std::uint32_t>(character + 1)};
}

std::optional<Text> decode(std::string_view bytes, const Storage& storage, const TextOptions& options,
                           Diagnostics& diagnostics) {
  bytes.remove_prefix(storage.markSize);
  Text text;
  text.storage = storage;
  chooseResultEncoding(text, options);

  // Line ends cannot be found in the bytes of UTF-16, so it becomes UTF-8 first.
  const Encoding* encoding = storage.encoding;
  if (encoding->family == Encoding::Family::Other) {
    if (!Converter(*encoding).toUtf8(bytes, text.owned)) {
      diagnostics.add(diagnose(Code::InvalidBytes, endOf(text.owned.view()), encoding->name));
      return std::nullopt;
    }
    bytes = text.owned.view();
    encoding = &utf8();
  }

  const Framing& framing = storage.framing;
  bytes.remove_suffix(framing.trailer);
  if (encoding->family == Encoding::Family::Ascii && framing.records == Records::Lines && isPlain(bytes)) {
    text.chars = bytes;
    text.plain = true;
  } else {
    Transcoder transcoder(*encoding, text, diagnostics);
    if (!transcoder.run(bytes)) return std::nullopt;
    text.plain = isPlain(text.chars);
  }
  text.ascii = storage.encoding->family == Encoding::Family::Ascii && (text.plain || !hasHighBytes(text.chars));
  return text;
}

std::optional<Bytes> encode(Bytes chars, const Text& text, Diagnostics& diagnostics) {
  if (text.encoding == text.resultEncoding && !text.resultMarked) return chars;
  Converter converter(*text.resultEncoding);
  Bytes bytes;
  if (text.resultMarked) converter.encode(U'\uFEFF', bytes);
  if (text.encoding == text.resultEncoding) {
    bytes.append(chars.view());
  } else if (!converter.fromUtf8(chars.view(), bytes)) {
    // Decoding has checked all but plain ASCII, of which some EBCDIC pages lack a bracket or two.
    const std::string_view written = chars.view();
    const auto* lacking =
        std::ranges::find_if(written, [&](char c) { return !isHigh(c) && !converter.encode(byteOf(c), bytes); });
    diagnostics.add(diagnose(Code::UnmappableCharacter, {}, text.resultEncoding->name,
                             lacking == written.end() ? 0xFFFD : byteOf(*lacking)));
    return std::nullopt;
  }
  return bytes;
}

Storage storageOfResult(const Text& text, Columns columns) {
  const Encoding& encoding = *text.resultEncoding;
  Storage storage{.encoding = &encoding, .columns = columns};
  if (columns == Columns::Auto && text.encoding == &encoding) storage.columns = Columns::Bytes;
  if (Bytes mark; text.resultMarked && Converter(encoding).encode(U'\uFEFF', mark)) storage.markSize = mark.size();
  if (encoding.family == Encoding::Family::Ebcdic)
    storage.framing.lineEnd = encoding.singleBytes[0x15] == '\n' ? "\x15" : "\x25";
  return storage;
}

}  // namespace cobfree

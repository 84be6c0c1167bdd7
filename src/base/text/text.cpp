#include "base/text/text.h"

#include <numeric>

#include "base/text/scans.h"

namespace cobfree {
namespace {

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
  if (options.targetRecords == TargetRecords::Fixed) {
    text.resultRecordLength = options.recordLength;
    text.resultMarked = false;
  }
  text.encoding = text.resultEncoding->family == Encoding::Family::Ascii ? text.resultEncoding : &utf8();
}

std::optional<Bytes> encodeRecords(std::string_view chars, const Text& text, Diagnostics& diagnostics) {
  RecordWriter writer(*text.resultEncoding, {.records = Records::Fixed, .length = text.resultRecordLength});
  Bytes bytes;
  while (!chars.empty()) {
    if (!writer.add(takeLine(chars), *text.encoding, bytes, diagnostics)) return std::nullopt;
  }
  return bytes;
}

}  // namespace

bool Text::transcoded() const {
  const bool bothAscii = ascii && resultEncoding->family == Encoding::Family::Ascii;
  return hasLengthWords(storage.framing.records) || resultRecordLength != 0 ||
         storage.encoding->family != Encoding::Family::Ascii || !(bothAscii || storage.encoding->is(*resultEncoding));
}

const std::uint8_t* Text::widthsOf(std::string_view line, std::vector<std::uint8_t>& scratch) const {
  if (!countsCharacters) return widths.empty() ? nullptr : widths.data() + (line.data() - chars.data());
  scratch.resize(line.size());
  std::ranges::transform(line, scratch.begin(), [](char c) { return continuesUtf8(c) ? 0 : 1; });
  return scratch.data();
}

Location Text::locate(std::uint32_t number, std::string_view line, std::size_t offset) const {
  constexpr std::size_t kReach = 120;
  offset = std::min(offset, line.size());
  const bool own =
      std::less_equal()(chars.data(), line.data()) && std::less()(line.data(), chars.data() + chars.size());
  std::vector<std::uint8_t> scratch;
  const std::uint8_t* lineWidths = own ? widthsOf(line.substr(0, offset), scratch) : nullptr;
  const std::size_t column = lineWidths == nullptr ? offset : std::accumulate(lineWidths, lineWidths + offset, 0U);
  const std::size_t start = offset > kReach ? offset - kReach / 2 : 0;
  const std::string before = printable(forDisplay(line.substr(start, offset - start), *encoding));
  const std::string excerpt = before + printable(forDisplay(line.substr(offset, kReach), *encoding));
  std::size_t character = columnsOf(line.substr(0, offset), encoding->charset, Columns::Characters);
  for (auto tab = std::ranges::lower_bound(tabs, number - 1, {}, &Tab::line);
       tab != tabs.end() && tab->line == number - 1 && tab->offset < offset; ++tab)
    character -= std::min<std::size_t>(tab->blanks - 1, offset - tab->offset);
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
  if (!transcode(bytes, *encoding, text, diagnostics)) return std::nullopt;
  text.ascii = storage.encoding->family == Encoding::Family::Ascii && (text.plain || !hasHighBytes(text.chars));
  return text;
}

std::optional<Bytes> encode(Bytes chars, const Text& text, Diagnostics& diagnostics) {
  if (text.resultRecordLength != 0) return encodeRecords(chars.view(), text, diagnostics);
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
  if (text.resultRecordLength != 0) storage.framing = {.records = Records::Fixed, .length = text.resultRecordLength};
  return storage;
}

}  // namespace cobfree

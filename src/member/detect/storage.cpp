#include "member/detect/storage.h"

#include "base/text/ascii.h"

namespace cobfree {
namespace {

constexpr std::size_t kLongestPlausibleLine = 512;
constexpr std::size_t kCardLength = 80;

/// The line end that the file uses: LF if that leaves lines of a plausible length, else NEL or CR.
std::optional<std::string_view> findLineEnd(std::string_view body, const Encoding& encoding) {
  const bool ebcdic = encoding.family == Encoding::Family::Ebcdic;
  const auto candidates = ebcdic ? std::array<std::string_view, 3>{"\x15", "\x25", "\r"}
                                 : std::array<std::string_view, 3>{"\n", "\r",
                                                                   encoding.charset == Charset::Utf8 ? "\xC2\x85"
                                                                   : encoding.charset == Charset::SingleByte ? "\x85"
                                                                                                             : "\n"};
  const std::string_view sample = body.substr(0, 64 * kLongestPlausibleLine);
  for (const std::string_view end : candidates) {
    std::size_t lines = 0;
    for (std::size_t at = sample.find(end); at != kNone && at + end.size() < body.size();
         at = sample.find(end, at + 1)) {
      if (end == "\r" && contains(ebcdic ? "\x15\x25" : "\n", body[at + 1])) continue;
      if (++lines * kLongestPlausibleLine >= sample.size() / 2) return end;
    }
  }
  return std::nullopt;
}

std::string_view withoutFinalLineEnd(std::string_view body, bool ebcdic) {
  if (ebcdic ? body.ends_with('\x15') || body.ends_with('\x25') : body.ends_with('\n')) body.remove_suffix(1);
  if (body.ends_with('\r')) body.remove_suffix(1);
  return body;
}

/// An emulator appends 0x1A, after which an editor may have added a line end; some transfers pad the last block with
/// zeros.
std::string_view withoutEndOfFileMark(std::string_view body) {
  using namespace std::string_view_literals;
  if (const std::string_view line = withoutFinalLineEnd(body, false); line.ends_with('\x1A')) body = line;
  return body.substr(0, body.find_last_not_of("\x1A\0"sv) + 1);
}

/// Sets `framing` to fixed records, if the size allows it.
bool tryFixed(DetectedFraming& framing, const Encoding& encoding) {
  for (const std::string_view body :
       {framing.body, withoutFinalLineEnd(framing.body, encoding.family == Encoding::Family::Ebcdic)}) {
    const bool byBytes = body.size() % framing.length == 0;
    if (byBytes || (encoding.charset == Charset::Utf8 &&
                    columnsOf(body, Charset::Utf8, Columns::Characters) % framing.length == 0)) {
      framing.records = Records::Fixed;
      framing.countsCharacters = !byBytes;
      framing.body = body;
      return true;
    }
  }
  return false;
}

/// Whole cards, the first without a line end: what looks like one further down is a raw byte in a literal or comment.
bool areWholeCards(const DetectedFraming& framing, bool ebcdic, std::string_view lineEnd) {
  const std::string_view body = framing.body;
  if (body.size() % framing.length != 0 || withoutFinalLineEnd(body, ebcdic).size() < body.size() ||
      body.find(lineEnd) <= framing.length + 1)
    return false;
  for (std::size_t indicator = 6; !ebcdic && indicator < body.size(); indicator += framing.length) {
    if (!contains(" */-Dd", body[indicator])) return false;
  }
  return true;
}

/// IBM i's source records have twelve digits before the text, and a length of 92 bytes unless the file was made wider.
std::optional<std::size_t> prefixedLength(std::string_view bytes, const Encoding& encoding) {
  constexpr std::size_t kDigits = 12;
  constexpr std::size_t kLongest = 240;
  const char zero = encoding.family == Encoding::Family::Ebcdic ? '\xF0' : '0';
  const auto startsRecord = [&](std::size_t at) {
    return std::ranges::all_of(bytes.substr(at, kDigits), [&](char c) { return c >= zero && c <= zero + 9; });
  };
  if (bytes.size() < kDigits + kCardLength || !startsRecord(0) || findLineEnd(bytes, encoding)) return std::nullopt;
  for (std::size_t length = kDigits + kCardLength; length <= kLongest; ++length) {
    std::size_t at = 0;
    while (bytes.size() % length == 0 && at < bytes.size() && startsRecord(at)) at += length;
    if (at == bytes.size()) return length;
  }
  return std::nullopt;
}

Records recordsShownBy(std::string_view bytes) {
  if (startsCounted(bytes)) return Records::Counted;
  return startsDescribed(bytes) ? Records::Rdw : Records::Lines;
}

DetectedFraming frame(std::string_view bytes, const Encoding& encoding, Records declared, std::size_t length) {
  DetectedFraming framing{{.length = length}, bytes};
  const bool ebcdic = encoding.family == Encoding::Family::Ebcdic;
  const Records shown = recordsShownBy(bytes);
  if (hasLengthWords(shown) && (declared == Records::Auto || declared == shown)) {
    framing.records = shown;
    RecordReader reader(framing, bytes);
    while (reader.next()) {
    }
    if (!reader.rest().empty() && reader.rest() != "\x1A") {
      framing.fault = fmt::format("the record descriptor at byte {} is broken", bytes.size() - reader.rest().size());
    }
    return framing;
  }

  framing.body = withoutEndOfFileMark(bytes);
  const std::optional<std::string_view> lineEnd = findLineEnd(framing.body, encoding);
  // A result of an earlier run is lines of text, whatever the profile says of the downloads.
  const bool plainLines = lineEnd && !ebcdic && framing.body.find('\n') <= length + 1;
  const bool wantsFixed = declared == Records::Fixed && !plainLines;
  if (hasLengthWords(declared) && !plainLines) {
    framing.fault = fmt::format("the file does not start with {}",
                                declared == Records::Rdw ? "a record descriptor word" : "the length of a record");
    return framing;
  }
  if (declared == Records::Auto && lineEnd && areWholeCards(framing, ebcdic, *lineEnd)) {
    framing.records = Records::Fixed;
    return framing;
  }
  const std::string_view only = withoutFinalLineEnd(framing.body, ebcdic);
  const bool oneLine = only.size() <= length || (only.size() < 2 * length && only.size() < framing.body.size());
  if (wantsFixed || (declared == Records::Auto && !lineEnd && !oneLine)) {
    if (tryFixed(framing, encoding)) return framing;
    const bool unended = only.size() == framing.body.size() || only.size() > kLongestPlausibleLine / 2;
    if (wantsFixed || (unended && (ebcdic || !contains(only, '\n')))) {
      framing.fault = fmt::format("the file has no line ends, and its {} bytes are no whole number of {}-byte records",
                                  framing.body.size(), length);
      return framing;
    }
  }
  framing.lineEnd = lineEnd.value_or(!ebcdic ? "\n" : framing.body.ends_with('\x25') ? "\x25" : "\x15");
  const std::size_t first = framing.body.find(framing.lineEnd);
  framing.crlf = first != kNone && first > 0 && framing.body[first - 1] == '\r';
  return framing;
}

}  // namespace

DetectedFraming detectFraming(std::string_view bytes, const Encoding& encoding, Records declared, std::size_t length) {
  if (declared == Records::Auto && length == kCardLength) length = prefixedLength(bytes, encoding).value_or(length);
  DetectedFraming framing = frame(bytes, encoding, declared, length);
  framing.trailer = bytes.size() - framing.body.size();
  return framing;
}

std::optional<Storage> detectStorage(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics) {
  const DetectedEncoding detected = detectEncoding(bytes, options.encoding);
  Storage storage{detected.encoding,  detected.guessed,
                  detected.markSize,  {},
                  options.columns,    options.tabWidth.value_or(kUsualTabWidth),
                  detected.wellFormed};
  storage.columns = storage.columnsIn(*detected.encoding);
  bytes.remove_prefix(detected.markSize);
  const bool wide = detected.encoding->family == Encoding::Family::Other;
  Bytes narrowed;
  if (wide && !Converter(*detected.encoding).toUtf8(bytes, narrowed)) return storage;  // Decoding names the place.
  const DetectedFraming framing = detectFraming(wide ? narrowed.view() : bytes, wide ? utf8() : *detected.encoding,
                                                options.records, options.recordLength);
  if (!framing.fault.empty()) {
    diagnostics.add(diagnose(Code::BadRecords, {}, framing.fault));
    return std::nullopt;
  }
  storage.framing = framing;
  return storage;
}

std::optional<Text> decodeAsStored(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics) {
  const std::optional<Storage> storage = detectStorage(bytes, options, diagnostics);
  return storage ? decode(bytes, *storage, options, diagnostics) : std::nullopt;
}

std::string asUtf8(std::string_view bytes) {
  const DetectedEncoding detected = detectEncoding(bytes, nullptr);
  std::string text = forDisplay(bytes.substr(detected.markSize), *detected.encoding);
  if (!contains(text, '\n')) std::ranges::replace(text, '\r', '\n');
  while (text.ends_with('\x1A')) text.pop_back();
  return text;
}

}  // namespace cobfree

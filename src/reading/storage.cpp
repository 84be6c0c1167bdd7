#include "reading/storage.h"

#include "reading/encodings.h"
#include "reading/framing.h"
#include "text/ascii.h"

namespace cobfree {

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

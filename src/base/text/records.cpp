#include "base/text/records.h"

#include "base/text/ascii.h"

namespace cobfree {
namespace {

constexpr std::size_t kDescriptorSize = 4;

std::size_t describedLength(std::string_view bytes) { return byteOf(bytes[0]) * 256U + byteOf(bytes[1]); }

bool startsWithDescriptor(std::string_view bytes) {
  return bytes.size() >= kDescriptorSize && bytes[2] == '\0' && bytes[3] == '\0' && !isHigh(bytes[0]) &&
         describedLength(bytes) >= kDescriptorSize;
}

/// A block descriptor is followed at once by a record descriptor, whose zeros no text starts with. An extended
/// one has its top bit set.
bool startsWithBlockDescriptor(std::string_view bytes) {
  return startsWithDescriptor(from(bytes, kDescriptorSize)) &&
         (isHigh(bytes[0]) || (startsWithDescriptor(bytes) && describedLength(bytes) > kDescriptorSize));
}

/// The size of a counted record with its length; npos if `bytes` start with none.
std::size_t countedSize(std::string_view bytes) {
  if (bytes.size() < kDescriptorSize || bytes[0] != '\0' || bytes[1] != '\0') return kNone;
  const std::size_t size = kDescriptorSize + describedLength(bytes.substr(2));
  return size <= bytes.size() ? size : kNone;
}

}  // namespace

std::string_view nameOf(Records records) {
  constexpr std::array<std::string_view, 5> kNames{"auto", "lines", "fixed", "rdw", "counted"};
  return kNames.at(static_cast<std::size_t>(records));
}

bool startsDescribed(std::string_view bytes) { return startsWithDescriptor(bytes) || startsWithBlockDescriptor(bytes); }

bool startsCounted(std::string_view bytes) {
  // Empty records may come first, but a file of zeros has no text.
  for (std::size_t size = countedSize(bytes); size != kNone; size = countedSize(bytes = bytes.substr(size))) {
    if (size > kDescriptorSize)
      return bytes[kDescriptorSize] != '\0' && (size == bytes.size() || countedSize(bytes.substr(size)) != kNone);
  }
  return false;
}

std::optional<std::string_view> RecordReader::next() {
  if (rest_.empty()) return std::nullopt;
  if (framing_.records == Records::Rdw) return nextDescribed();
  if (framing_.records == Records::Counted) {
    const std::size_t size = countedSize(rest_);
    if (size == kNone) return std::nullopt;
    return std::exchange(rest_, rest_.substr(size)).substr(kDescriptorSize, size - kDescriptorSize);
  }
  if (framing_.records == Records::Fixed) {
    const std::string_view record = rest_.substr(
        0, framing_.countsCharacters ? fittingSize(rest_, framing_.length, Charset::Utf8, Columns::Characters)
                                     : framing_.length);
    rest_.remove_prefix(record.size());
    return record;
  }
  std::string_view record = rest_.substr(0, rest_.find(framing_.lineEnd));
  rest_ = from(rest_, record.size() + framing_.lineEnd.size());
  while (record.ends_with('\r')) record.remove_suffix(1);
  if (framing_.lineEnd == "\r" && rest_ == "\n") rest_ = {};
  return record;
}

std::optional<std::string_view> RecordReader::nextDescribed() {
  if (startsWithBlockDescriptor(rest_)) rest_.remove_prefix(kDescriptorSize);
  if (!startsWithDescriptor(rest_) || describedLength(rest_) > rest_.size()) return std::nullopt;
  const std::string_view record = rest_.substr(0, describedLength(rest_));
  rest_.remove_prefix(record.size());
  return record.substr(kDescriptorSize);
}

void appendLengthWord(Bytes& bytes, Records records, std::size_t size) {
  if (!hasLengthWords(records)) return;
  const bool described = records == Records::Rdw;
  size += described ? 4 : 0;
  bytes.append(described ? 0 : 2, '\0');
  bytes.append(static_cast<char>(size >> 8));
  bytes.append(static_cast<char>(size));
  bytes.append(described ? 2 : 0, '\0');
}

std::string_view RecordWriter::lineEnd() const {
  return framing_.crlf && framing_.lineEnd == "\n" ? "\r\n" : framing_.lineEnd;
}

bool RecordWriter::add(std::string_view line, const Encoding& held, Bytes& bytes, Diagnostics& diagnostics) {
  Bytes record;
  if (held.is(encoding_)) {
    record.append(line);
  } else if (const std::string text = forDisplay(line, held); !converter_.fromUtf8(text, record)) {
    std::vector<Converter::Character> characters;
    Converter(utf8()).decode(text, characters);
    const auto lacking =
        std::ranges::find_if(characters, [&](const auto& one) { return !converter_.encode(one.value, record); });
    diagnostics.add(diagnose(Code::UnmappableCharacter, {}, encoding_.name,
                             std::uint32_t{lacking == characters.end() ? U'\uFFFD' : lacking->value}));
    return false;
  }
  const std::size_t size =
      framing_.countsCharacters ? columnsOf(record.view(), Charset::Utf8, Columns::Characters) : record.size();
  if (framing_.records == Records::Fixed && size > framing_.length) {
    diagnostics.add(diagnose(Code::CannotExpress, {},
                             fmt::format("a record has {} bytes, and this line needs {}: {}", framing_.length, size,
                                         printable(forDisplay(trim(line), held)))));
    return false;
  }
  appendLengthWord(bytes, framing_.records, size);
  bytes.append(record.view());
  if (framing_.records == Records::Fixed)
    bytes.append(framing_.length - size, encoding_.family == Encoding::Family::Ebcdic ? '\x40' : ' ');
  if (framing_.records == Records::Lines) bytes.append(lineEnd());
  return true;
}

std::string withLineEnds(std::string_view bytes, bool crlf) {
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t end = bytes.find('\n'); end != kNone; end = bytes.find('\n')) {
    text.append(bytes.substr(0, end > 0 && bytes[end - 1] == '\r' ? end - 1 : end)).append(crlf ? "\r\n" : "\n");
    bytes.remove_prefix(end + 1);
  }
  return text.append(bytes);
}

Digest digestWithOtherLineEnds(std::string_view bytes) {
  return digestOf(withLineEnds(bytes, !contains(bytes, "\r\n")));
}

}  // namespace cobfree

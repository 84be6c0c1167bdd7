#include "text/records.h"

#include <algorithm>
#include <array>
#include <utility>

#include "text/ascii.h"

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

}  // namespace cobfree

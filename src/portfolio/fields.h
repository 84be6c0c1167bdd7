#pragma once

#include <fmt/format.h>

#include <boost/core/noncopyable.hpp>
#include <charconv>

#include "base/diagnostics/diagnostic.h"
#include "base/text/bytes.h"
#include "base/text/scans.h"

// The lines of the files under `.cobfree`.
namespace cobfree {

/// Writes one line of tab-separated fields.
class FieldWriter : boost::noncopyable {
 public:
  FieldWriter(std::string& text, std::string_view tag) : text_(text) { text_ += tag; }
  ~FieldWriter() { text_ += '\n'; }

  FieldWriter& operator<<(std::string_view field) {
    text_ += '\t';
    if (findControlOr<'%'>(field, 0) == field.size()) {
      text_ += field;
      return *this;
    }
    for (const char c : field) {
      if (c == '%' || byteOf(c) < ' ') {
        text_ += fmt::format("%{:02X}", byteOf(c));
      } else {
        text_ += c;
      }
    }
    return *this;
  }
  FieldWriter& operator<<(std::uint64_t number) {
    const fmt::format_int digits(number);
    text_.append(1, '\t').append(digits.data(), digits.size());
    return *this;
  }
  FieldWriter& operator<<(Digest digest) { return *this << digest.text(); }

 private:
  std::string& text_;
};

/// Reads such a line. A field that is missing or malformed clears `good`.
class FieldReader {
 public:
  explicit FieldReader(std::string_view line) : rest_(line), tag_(takeUntil(rest_, '\t')) {}

  [[nodiscard]] std::string_view tag() const { return tag_; }
  [[nodiscard]] bool atEnd() const { return rest_.empty(); }
  [[nodiscard]] std::size_t countRest() const { return static_cast<std::size_t>(std::ranges::count(rest_, '\t')) + 1; }
  [[nodiscard]] bool good() const { return good_; }
  void require(bool condition) { good_ = good_ && condition; }

  std::string text() {
    std::string_view field = takeUntil(rest_, '\t');
    std::string result;
    for (std::size_t at = field.find('%'); at != kNone; at = field.find('%')) {
      result.append(field.substr(0, at)).append(1, static_cast<char>(parse(field.substr(at + 1, 2), 16)));
      field = from(field, at + 3);
    }
    return result.append(field);
  }
  std::uint64_t number() { return parse(takeUntil(rest_, '\t'), 10); }
  std::uint32_t small() { return static_cast<std::uint32_t>(number()); }
  Digest digest() {
    const std::string_view field = takeUntil(rest_, '\t');
    require(field.size() == 32);
    return {parse(field.substr(0, 16), 16), parse(from(field, 16), 16)};
  }
  template <typename Enum>
  Enum named(std::size_t count) {
    const std::string_view field = takeUntil(rest_, '\t');
    for (std::size_t i = 0; i < count; ++i) {
      if (nameOf(static_cast<Enum>(i)) == field) return static_cast<Enum>(i);
    }
    good_ = false;
    return {};
  }

  template <typename Enum>
  Enum oneOf(std::initializer_list<Enum> values) {
    const auto* const found =
        std::ranges::find(values, takeUntil(rest_, '\t'), [](Enum value) { return nameOf(value); });
    require(found != values.end());
    return found != values.end() ? *found : Enum();
  }

 private:
  std::uint64_t parse(std::string_view digits, int base) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    require(error == std::errc() && end == digits.data() + digits.size());
    return value;
  }

  std::string_view rest_;
  std::string_view tag_;
  bool good_ = true;
};

void writeDiagnostics(std::string& text, const Diagnostics& diagnostics);
/// False if `line` is no diagnostic that this release knows.
bool readDiagnostic(FieldReader& line, Diagnostics& diagnostics);

}  // namespace cobfree

#pragma once

#include <array>
#include <boost/core/noncopyable.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/bytes.h"
#include "base/text/characters.h"

struct UConverter;

namespace cobfree {

/// What ICU knows of one encoding. There is one immutable instance for each name, so pointers to it may be kept.
struct Encoding {
  enum class Family : std::uint8_t { Ascii, Ebcdic, Other };  ///< Other: UTF-16, UTF-32, encodings with escapes.
  static constexpr char32_t kUnassigned = 0xFFFFFFFF;

  std::string name;
  std::string icuName;
  Family family = Family::Ascii;
  Charset charset = Charset::SingleByte;
  std::array<char32_t, 256> singleBytes{};  ///< What each byte stands for on its own.
  std::string noBreakSpace, wideSpace;      ///< Empty where the encoding has none.

  [[nodiscard]] bool isUnicode() const { return charset == Charset::Utf8 || family == Family::Other; }
  [[nodiscard]] bool is(const Encoding& other) const { return icuName == other.icuName; }
};

/// Null if ICU does not know `name`.
const Encoding* findEncoding(std::string_view name);
const Encoding& utf8();
const Encoding& latin1();

/// The ASCII-based encoding in which literals of an EBCDIC code page keep their length.
const Encoding& counterpartOf(const Encoding& ebcdic);

/// Whether all Latin EBCDIC pages have `character` at one byte.
bool isInAllEbcdicPages(char32_t character);

/// A strict converter: it reports what it cannot convert, and never substitutes.
class Converter : boost::noncopyable {
 public:
  struct Character {
    char32_t value;
    std::uint32_t offset;  ///< Of its first byte.
  };

  explicit Converter(const Encoding& encoding);
  ~Converter();

  /// Replaces `characters` with those of `bytes`; false, with those before the fault, if the bytes are invalid.
  bool decode(std::string_view bytes, std::vector<Character>& characters);
  /// Appends one character; false if the encoding lacks it.
  bool encode(char32_t character, Bytes& bytes);
  /// Appends the UTF-8 form of `bytes`; false, with what came before the fault, if they are invalid.
  bool toUtf8(std::string_view bytes, Bytes& text);
  /// Appends the encoded form of UTF-8 `text`; false if the encoding lacks a character.
  bool fromUtf8(std::string_view text, Bytes& bytes);

 private:
  UConverter* converter_;
  bool shiftJis_;
  std::vector<char16_t> units_;
  std::vector<std::int32_t> offsets_;
};

/// `text` in UTF-8 for people to read. Invalid bytes become U+FFFD.
std::string forDisplay(std::string_view text, const Encoding& encoding);

}  // namespace cobfree

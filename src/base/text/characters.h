#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cobfree {

/// How the bytes of a text group into characters. ASCII means ASCII in all of them.
enum class Charset : std::uint8_t { SingleByte, Utf8, ShiftJis, DoubleByte };

/// What a column counts. `Host` is the bytes of EBCDIC: two for a wide character, and two shift codes around each run.
enum class Columns : std::uint8_t { Auto, Bytes, Characters, Width, Host };

std::string_view nameOf(Columns columns);

/// The bytes of the character that the non-empty `text` starts with.
std::size_t characterSize(std::string_view text, Charset charset);

/// Counts the columns of one character of a line after another.
class Ruler {
 public:
  Ruler(Charset charset, Columns columns) : charset_(charset), columns_(columns) {}

  /// The columns of a character of `size` bytes. Its `value` counts in UTF-8 only.
  std::size_t add(std::size_t size, char32_t value);

 private:
  Charset charset_;
  Columns columns_;
  bool shifted_ = false;
};

/// The columns that `text` takes.
std::size_t columnsOf(std::string_view text, Charset charset, Columns columns);

/// The bytes of the longest start of `text` that has whole characters only and fits `room` columns.
std::size_t fittingSize(std::string_view text, std::size_t room, Charset charset, Columns columns);

inline bool hasDoubleBytes(std::string_view text, Charset charset) {
  return columnsOf(text, charset, Columns::Host) > columnsOf(text, charset, Columns::Characters);
}

/// The offset of the first byte that breaks UTF-8, or npos.
std::size_t findInvalidUtf8(std::string_view text);

bool isShiftJisLead(char c);

/// `name` as a file system sees it that ignores letter case.
std::string foldCase(std::string_view name);

void appendUtf8(std::string& text, char32_t character);

/// `text` as valid UTF-8 that cannot steer a terminal: other bytes, those and control characters become `\xNN`.
std::string printable(std::string_view text);

}  // namespace cobfree

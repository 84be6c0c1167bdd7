#pragma once

#include <optional>

#include "base/text/text.h"

namespace cobfree {

/// Turns records into the lines of a Text: re-encodes them, expands tabs, and notes the columns of each character.
class Transcoder {
 public:
  Transcoder(const Encoding& source, Text& text, Diagnostics& diagnostics);

  /// Fills the text's `chars` and `widths`; false after an error.
  bool run(std::string_view body);

 private:
  void buildTable();
  bool addByTable(std::string_view record);
  bool addByCharacter(std::string_view record);
  bool split(std::string_view record);
  bool addCharacter(char32_t value, std::string_view spelling, std::size_t width);
  void noteWidths(std::size_t start, std::size_t width);
  void warnIfGuessed(char32_t value, unsigned char byte);
  [[nodiscard]] Location here() const;

  const Encoding& source_;
  Text& text_;
  Diagnostics& diagnostics_;
  Columns columns_;
  unsigned tabWidth_;
  bool passThrough_;  ///< The source is in the encoding of the text.
  bool ebcdic_;
  bool warnOfGuess_;
  bool hostRecords_ = false;
  /// For each source byte that is one printable character of one byte on both sides, that byte; else 0.
  std::array<char, 256> table_{};
  std::optional<Converter> decoder_, encoder_, resultEncoder_;
  std::vector<Converter::Character> characters_;
  Bytes chars_;
  std::uint32_t line_ = 0;
  std::size_t lineStart_ = 0;
  std::size_t column_ = 0;
};

/// Fills `text` with lines of `body` that keep their bytes, and copies nothing unless there are tabs. False, with
/// `text` as it was, if a character needs the transcoder's closer look.
bool passThrough(std::string_view body, const Encoding& source, Text& text);

}  // namespace cobfree

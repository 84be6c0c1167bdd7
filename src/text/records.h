#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "text/encoding.h"

namespace cobfree {

enum class Records : std::uint8_t { Auto, Lines, Fixed, Rdw };

/// How the bytes of one file are cut into records.
struct Framing {
  Records records = Records::Lines;
  std::size_t length = 0;           ///< Of a fixed record.
  bool countsCharacters = false;    ///< Fixed records that were translated to UTF-8 as they stood.
  std::string_view lineEnd = "\n";  ///< With any CRs before it.
  bool crlf = false;
  std::string_view body = {};  ///< The file without an end-of-file mark.
  std::string fault = {};      ///< Why the file cannot be framed; empty if it can.
};

Framing detectFraming(std::string_view bytes, const Encoding& encoding, Records declared, std::size_t length);

/// Hands out the records of a file, without their line ends or descriptor words.
class RecordReader {
 public:
  explicit RecordReader(const Framing& framing) : framing_(framing), rest_(framing.body) {}

  std::optional<std::string_view> next();
  /// What is still unread. After the last record it is empty unless a descriptor word is broken.
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::optional<std::string_view> nextDescribed();

  const Framing& framing_;
  std::string_view rest_;
};

}  // namespace cobfree

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/diagnostics/diagnostic.h"
#include "base/text/encoding.h"

namespace cobfree {

enum class Records : std::uint8_t { Auto, Lines, Fixed, Rdw, Counted };

/// Whether four bytes before each record give its length.
constexpr bool hasLengthWords(Records records) { return records == Records::Rdw || records == Records::Counted; }

std::string_view nameOf(Records records);

/// How the bytes of one file are cut into records.
struct Framing {
  Records records = Records::Lines;
  std::size_t length = 0;           ///< Of a fixed record.
  bool countsCharacters = false;    ///< Fixed records that were translated to UTF-8 as they stood.
  std::string_view lineEnd = "\n";  ///< With any CRs before it.
  bool crlf = false;
  std::size_t trailer = 0;  ///< The bytes of an end-of-file mark.

  bool operator==(const Framing&) const = default;
};

/// Whether `bytes` start with the descriptor word of a record or a block.
bool startsDescribed(std::string_view bytes);

/// Whether they start with a length that does not count itself, and another such length or their end follows the
/// record.
bool startsCounted(std::string_view bytes);

/// Hands out the records of a file, without their line ends or descriptor words.
class RecordReader {
 public:
  RecordReader(const Framing& framing, std::string_view body) : framing_(framing), rest_(body) {}

  std::optional<std::string_view> next();
  /// What is still unread. After the last record it is empty unless a descriptor word is broken.
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::optional<std::string_view> nextDescribed();

  const Framing& framing_;
  std::string_view rest_;
};

/// Makes records of lines: the reverse of `RecordReader`, with the encoding.
class RecordWriter {
 public:
  RecordWriter(const Encoding& encoding, const Framing& framing)
      : encoding_(encoding), framing_(framing), converter_(encoding) {}

  /// Appends `line`, which is in the encoding `held`, with its padding, descriptor word or line end. False, with an
  /// error, if it is too long or has a character that the encoding lacks.
  bool add(std::string_view line, const Encoding& held, Bytes& bytes, Diagnostics& diagnostics);
  [[nodiscard]] std::string_view lineEnd() const;

 private:
  const Encoding& encoding_;
  Framing framing_;
  Converter converter_;
};

/// Appends what stands before a record or block of `size` bytes, if `records` have their length there.
void appendLengthWord(Bytes& bytes, Records records, std::size_t size);

/// `bytes` with CRLF, or else with LF, at the end of each line, as git checks a file out.
std::string withLineEnds(std::string_view bytes, bool crlf);
/// The digest that `bytes` had before git gave them the other line ends, if it did.
Digest digestWithOtherLineEnds(std::string_view bytes);

}  // namespace cobfree

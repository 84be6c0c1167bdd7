#pragma once

#include "diagnostics/diagnostic.h"
#include "text/encoding.h"
#include "text/records.h"

namespace cobfree {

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

}  // namespace cobfree

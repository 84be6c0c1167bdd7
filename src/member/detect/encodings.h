#pragma once

#include <string_view>

#include "base/text/encoding.h"

namespace cobfree {

struct DetectedEncoding {
  const Encoding* encoding;
  std::size_t markSize = 0;  ///< The bytes of the byte-order mark.
  bool guessed = false;      ///< Other encodings fit the bytes as well.
  bool wellFormed = false;   ///< All of the bytes have been found to be valid in it.
};

/// The encoding of `bytes`. `declared` holds unless the file plainly is of another family, as in a folder of mixed
/// downloads or of earlier results.
DetectedEncoding detectEncoding(std::string_view bytes, const Encoding* declared);

/// Whether the start of `bytes` has too many control characters to be text in any encoding.
bool looksBinary(std::string_view bytes);

/// Whether the start of `bytes` is in an ASCII-based encoding, with LF line ends.
bool isAsciiLines(std::string_view bytes);

/// The start of `bytes` with just its letters, digits and common punctuation in ASCII: enough to look for a word.
std::string roughAscii(std::string_view bytes, std::size_t most);

}  // namespace cobfree

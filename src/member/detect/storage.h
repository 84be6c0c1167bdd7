#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/text.h"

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

struct DetectedFraming : Framing {
  std::string_view body = {};  ///< The file without its trailer.
  std::string fault = {};      ///< Why the file cannot be framed; empty if it can.
};

DetectedFraming detectFraming(std::string_view bytes, const Encoding& encoding, Records declared, std::size_t length);

/// How `bytes` are stored: as `options` say, and for the rest as they plainly show. Null, with an error, if they cannot
/// be cut into lines.
std::optional<Storage> detectStorage(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics);

/// `decode` under that storage.
std::optional<Text> decodeAsStored(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics);

/// A text file of any encoding and line ends, such as a profile, in UTF-8.
std::string asUtf8(std::string_view bytes);

/// A library that was unloaded into one file, by IEBUPDTE statements or by IEBPTPCH.
struct Deck {
  struct Member {
    std::string name;
    std::size_t offset = 0;  ///< Of its records in the file.
    std::size_t size = 0;
  };
  /// How the records are stored; all that is needed to take one member out.
  struct Packing {
    bool punched = false;  ///< Each record starts with a control character.
    Framing framing;
  };

  Packing packing;
  std::vector<Member> members;
};

/// Whether a file that starts with `roughStart` (see `roughAscii`) is worth a call of `splitDeck`.
bool mayBeDeck(std::string_view roughStart);

/// Null if `bytes` are no deck, or, with an error, a deck that cannot be split.
std::optional<Deck> splitDeck(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics);

/// The member whose records are `slice`, as it would be stored in a file of its own.
Bytes unpack(std::string_view slice, const Deck::Packing& packing);

}  // namespace cobfree

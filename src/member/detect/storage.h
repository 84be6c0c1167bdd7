#pragma once

#include <string>

#include "base/text/encoding.h"
#include "base/text/records.h"
#include "base/text/text.h"

namespace cobfree {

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

}  // namespace cobfree

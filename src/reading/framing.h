#pragma once

#include <string>

#include "text/encoding.h"
#include "text/records.h"

namespace cobfree {

struct DetectedFraming : Framing {
  std::string_view body = {};  ///< The file without its trailer.
  std::string fault = {};      ///< Why the file cannot be framed; empty if it can.
};

DetectedFraming detectFraming(std::string_view bytes, const Encoding& encoding, Records declared, std::size_t length);

}  // namespace cobfree

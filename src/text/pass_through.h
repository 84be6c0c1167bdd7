#pragma once

#include "text/text.h"

namespace cobfree {

/// Fills `text` with lines of `body` that keep their bytes, and copies nothing unless there are tabs. False, with
/// `text` as it was, if a character needs the transcoder's closer look.
bool passThrough(std::string_view body, const Encoding& source, Text& text);

}  // namespace cobfree

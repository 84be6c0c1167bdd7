#pragma once

#include "format/source.h"

namespace cobfree {

/// Both give the same lines. The long way is there to test the short one against.
enum class Way : std::uint8_t { Shortest, Long };

/// Classifies the lines of `text`, but leaves their margins alone. After an error the result is incomplete, and good
/// for its outline at most.
Source read(Text text, const Reading& reading, Diagnostics& diagnostics, Way way = Way::Shortest);

}  // namespace cobfree

#pragma once

#include "cobol/lines/source_lines.h"

namespace cobfree {

/// Where a step has a short way for the usual case, both give the same. The long one is there to test it against.
enum class Way : std::uint8_t { Shortest, Long };

/// Classifies the lines of `source.text`, but leaves their margins alone. After an error the result is incomplete.
/// Returns whether it took a line for a listing statement.
bool classifyLines(SourceLines& source, Diagnostics& diagnostics, Way way);

}  // namespace cobfree

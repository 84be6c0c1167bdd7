#pragma once

#include "format/source.h"

namespace cobfree {

/// Classifies the lines of `text`, but leaves their margins alone. After an error the result is incomplete, and good
/// for its outline at most.
Source read(Text text, const Reading& reading, Diagnostics& diagnostics);

}  // namespace cobfree

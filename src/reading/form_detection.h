#pragma once

#include "format/reference_format.h"
#include "format/source.h"
#include "text/text.h"

namespace cobfree {

/// The form in which `text` starts: the one that `options` name, else the one that its lines show. Where two forms fit
/// and give different programs, this is an error.
Form initialFormOf(const Text& text, const FormatOptions& options, Diagnostics& diagnostics);

Source readAsShown(Text text, FormatOptions options, Diagnostics& diagnostics);

}  // namespace cobfree

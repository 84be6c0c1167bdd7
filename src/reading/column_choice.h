#pragma once

#include "format/source.h"

namespace cobfree {

/// Reads `text`, which was decoded from `bytes`. Where `source.columns` is open and matters, it tries each way of
/// counting and takes the one that the member supports; it is an error if the member supports several that differ.
Source readChoosingColumns(Text text, std::string_view bytes, const TextOptions& textOptions,
                           const FormatOptions& formatOptions, Diagnostics& diagnostics);

}  // namespace cobfree

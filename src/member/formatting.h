#pragma once

#include <functional>

#include "member/indent/tidying.h"

namespace cobfree {

/// What came of formatting one text.
struct Formatting {
  Bytes bytes;
  std::optional<Source> result;  ///< `bytes`, as the verifier read them. Null if nothing changes, or after an error.
  std::vector<MisleadingPlace> misleading;
  SentenceCounts sentences;
  std::optional<Diagnostic> error;
};

/// Reads a result as its next reader will. Null, with an error, if it cannot.
using ReadBack = std::function<std::optional<Source>(std::string_view bytes, Diagnostics& errors)>;

/// Lays out `source`, which was read from `bytes`, stores the result in the same way, and verifies it.
Formatting formatText(std::string_view bytes, const Source& source, const Settings& settings, const ReadBack& readBack);

}  // namespace cobfree

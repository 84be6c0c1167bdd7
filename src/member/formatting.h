#pragma once

#include <functional>

#include "member/indent/tidying.h"
#include "member/rewrite/rewrite.h"

namespace cobfree {

/// What came of formatting one text.
struct Formatting {
  Bytes bytes;
  std::optional<Source> result;  ///< `bytes`, as the verifier read them. Null if nothing changes, or after an error.
  std::vector<Edit> edits;       ///< Those that were given, and the lines that became one.
  std::vector<MisleadingPlace> misleading;
  SentenceCounts sentences;
  std::optional<Diagnostic> error;
};

/// Reads a result as its next reader will. Null, with an error, if it cannot.
using ReadBack = std::function<std::optional<Source>(std::string_view bytes, Diagnostics& errors)>;

/// Lays out `source`, which was read from `bytes`, stores the result in the same way, and verifies it. `edits`
/// are those that led to `source`.
Formatting formatText(std::string_view bytes, const Source& source, const Settings& settings, const ReadBack& readBack,
                      std::vector<Edit> edits = {});

}  // namespace cobfree

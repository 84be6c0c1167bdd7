#pragma once

#include <optional>
#include <vector>

#include "diagnostics/diagnostic.h"
#include "verify/terms.h"

namespace cobfree {

// What a host's library or compiler rejects on cards, whatever they say.

/// The first line that is too long for `compiler.card_length`, or has a tab; npos if there is none.
std::size_t findMisfitCard(const Source& source, const Settings& settings);

/// An error for each literal that is longer than `compiler.max_literal_bytes`, with all its pieces.
std::vector<Diagnostic> overlongLiterals(const Terms& terms);

}  // namespace cobfree

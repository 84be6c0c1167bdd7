#pragma once

#include <optional>
#include <vector>

#include "base/diagnostics/diagnostic.h"
#include "member/verify/terms.h"
#include "member/verify/verify.h"

namespace cobfree {

/// The first line of `converted` that the profile's compiler would not read as the standard does.
std::optional<Difference> findTrap(const Source& converted, const Settings& settings);

/// Why a compiler that starts in fixed form would not get to the free form of `source`; empty if it would, or if the
/// build passes a flag.
std::string_view whyUnannounced(const Source& source, const Settings& settings);

// What a host's library or compiler rejects on cards, whatever they say.

/// The first line that is too long for `compiler.card_length`, or has a tab; npos if there is none.
std::size_t findMisfitCard(const Source& source, const Settings& settings);

/// An error for each literal that is longer than `compiler.max_literal_bytes`, with all its pieces.
std::vector<Diagnostic> overlongLiterals(const Terms& terms);

/// Option cards set how the program is compiled, so they must be the same, live or as marked comments. Where the target
/// takes none, another tool may have made plain comments of them all.
std::optional<Difference> compareOptionCards(const Source& original, const Source& converted, const Settings& settings);

/// A listing statement that the target rejects, or an odd space such as a form feed, that the original does not have.
std::optional<Difference> findAddedHostText(const Source& original, const Source& converted, const Settings& settings);

}  // namespace cobfree

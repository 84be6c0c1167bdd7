#pragma once

#include "portfolio/book_index.h"
#include "versions/version_text.h"

namespace cobfree {

/// What `check` or `format` has to say of one member.
struct Findings {
  Diagnostics diagnostics;
  std::map<std::uint32_t, Location> causes;  ///< By the line of misleading indentation, its IF.

  void addMisleading(const Source& source, std::span<const MisleadingPlace> places);
};

/// The errors that keep `text` from being read with certainty: conflict markers, pasted cards, and the reader's own.
Diagnostics errorsOfForm(const VersionText& text);

/// All that `check` can tell from the member itself.
Findings checkMember(const VersionText& text);

}  // namespace cobfree

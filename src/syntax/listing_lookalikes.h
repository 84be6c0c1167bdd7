#pragma once

#include "syntax/source.h"

namespace cobfree {

/// The reader takes a line for a listing statement by its look. This makes code again of those whose word the member
/// also uses as a name (`GO TO SKIP1`), or as a phrase (the TITLE of a window), and of all if each stands where a name
/// may. Returns whether there were any.
bool restoreListingLookalikes(Source& source);

}  // namespace cobfree

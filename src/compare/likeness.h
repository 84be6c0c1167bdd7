#pragma once

#include "compare/splicer.h"
#include "member/conversion.h"

namespace cobfree {

/// Sets the bytes, result and edits of `conversion` to the text of the tree, stored as the host's is: a card whose text
/// was not edited keeps its bytes, and the others get `stamp`. That is null if the tree is known to have no edit.
/// `hostBytes` are those of `hostText`. It leaves the result empty after an error.
void writeLike(VersionText& treeText, VersionText& hostText, Bytes& hostBytes, std::optional<Stamp> stamp,
               Neighbours& neighbours, Conversion& conversion, Diagnostics& diagnostics);

/// `tree` with its reserved words in the letter case of `host`'s, if its profile sets their case and that differs.
std::optional<Bytes> withKeywordsOf(const VersionText& tree, const Source& host);

/// `tree` with the amendment IDs that its lines have among `cards`, which say the same otherwise. Null if its lines
/// cannot take them.
std::optional<Bytes> withIdsOf(const VersionText& tree, const VersionText& cards);

}  // namespace cobfree

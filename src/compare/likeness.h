#pragma once

#include <string_view>

#include "compare/splicer.h"

namespace cobfree {

/// Sets the bytes, result and edits of `conversion` to the text of the tree, stored as the host's is: a card whose text
/// was not edited keeps its bytes, and the others get `stamp`. That is null if the tree is known to have no edit.
/// `hostBytes` are those of `hostText`. It leaves the result empty after an error.
void writeLike(VersionText& treeText, VersionText& hostText, Bytes& hostBytes, std::optional<Stamp> stamp,
               const Neighbours& neighbours, Conversion& conversion, Diagnostics& diagnostics);

/// `tree` with its reserved words in the letter case of `host`'s, if its profile sets their case and that differs.
std::optional<Bytes> withKeywordsOf(const VersionText& tree, const Source& host);

/// `tree` with the amendment IDs that its lines have among `cards`, which say the same otherwise. Null if its lines
/// cannot take them.
std::optional<Bytes> withIdsOf(const VersionText& tree, const VersionText& cards);

/// Whether `result` is what some release made of `original`, with no edit since. It is for backups of release 1.0.0,
/// which did not note that, and which read some members in another way.
bool isResultOf(std::string_view result, std::string_view original, const Member& member);

/// Whether `bytes` open with a SOURCE directive for free form, as results do.
bool looksConverted(std::string_view bytes, const Member& member);

/// How many rows of the two texts differ; npos if one cannot be read.
std::size_t distanceBetween(std::string_view one, std::string_view other, const Member& member);

/// How much of the words of `original` a text still has, in percent, whatever their letter case.
unsigned resemblanceTo(std::string_view original, std::string_view text);

}  // namespace cobfree

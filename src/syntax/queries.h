#pragma once

#include "syntax/source.h"

namespace cobfree {

/// Where a node begins on a card.
enum class Area : std::uint8_t { B, A, Either };

Area areaOf(const Source& source, const Node& node);

/// The nodes that begin in the logical lines `lines`, also if these are debugging lines.
std::span<const Node> nodesOfLines(const Source& source, Span lines);

/// The area of the first word of each line. It is B for a line that goes on with an entry or statement.
std::vector<Area> areasOf(const Source& source);

/// Whether a statement, a branch of one or a scope terminator surely begins at the first word of line `index`.
bool opensWithStatement(const Source& source, std::size_t index);

/// Whether the first token from line `index` on goes on with a header, entry or statement that began before. Debugging
/// lines count as code here.
bool continuesNode(const Source& source, std::size_t index);

}  // namespace cobfree

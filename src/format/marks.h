#pragma once

#include <string_view>
#include <vector>

#include "format/source_lines.h"

// Marks end a comment, and carry what free form has no place for, so that the way back can restore it:
// `*> why [page] [id1:AM0412] [id73:CR-20931]`.
namespace cobfree {

/// Appends a space and the mark of `id`.
void appendMark(Bytes& text, const AmendmentId& id);
std::size_t markSize(const AmendmentId& id);

/// The mark, with its leading space, of a comment that stands for something else; empty for other comments.
std::string_view markOf(CommentKind kind);

/// Takes the marks off the comment of line `index`, and appends their IDs to the source's.
void takeMarks(SourceLines& source, std::size_t index);

}  // namespace cobfree

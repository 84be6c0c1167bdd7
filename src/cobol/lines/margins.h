#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/text/ascii.h"
#include "base/text/scans.h"
#include "cobol/lines/source_lines.h"

namespace cobfree {

/// The left margin of `line` without trailing spaces.
inline std::string_view leftField(const Line& line) {
  return line.size >= 8 && line.sequenceSize <= 8 ? trimmedField(line.data, line.sequenceSize)
                                                  : trimRight(line.sequenceArea());
}

/// What stands past the right margin of `line`, without trailing spaces.
inline std::string_view rightField(const Line& line) {
  const std::string_view field = line.pastMargin();
  return field.size() == 8 ? trimmedField(field.data(), 8) : trimRight(field);
}

/// Whether `field` is no wider than columns 73-80.
bool fitsIdentificationArea(const SourceLines& source, std::string_view field);

/// Makes the text past the margin of `line` a comment, or the end of its comment.
void keepAsComment(Line& line);

/// Whether nothing stands outside the margins but floating comments, as in dual form.
bool hasFloatingMargins(const SourceLines& source);

/// Whether free form would read a member without a directive as its own form does.
bool fitsFreeForm(const SourceLines& source);

/// Reads the margins and marks of a text that cobfree wrote, in which nothing needs judging: all is an ID, but for
/// digits in the field that is `numbered`, and for comments on the right if it is `floating`.
void takeMargins(SourceLines& source, std::optional<AmendmentId::Field> numbered, bool floating);

// Marks end a comment, and carry what free form has no place for, so that the way back can restore it:
// `*> why [page] [id1:AM0412] [id73:CR-20931]`.

/// Appends a space and the mark of `id`.
void appendMark(Bytes& text, const AmendmentId& id);
std::size_t markSize(const AmendmentId& id);

/// The mark, with its leading space, of a comment that stands for something else; empty for other comments.
std::string_view markOf(CommentKind kind);

/// Takes the marks off the comment of line `index`, and appends their IDs to the source's.
void takeMarks(SourceLines& source, std::size_t index);

}  // namespace cobfree

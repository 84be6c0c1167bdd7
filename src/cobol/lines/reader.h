#pragma once

#include <string_view>
#include <vector>

#include "cobol/lines/source_lines.h"

// The reader's short way. Nine lines in ten are plain: blank, a comment, or program text that is complete in itself and
// has no word that the reader must follow. A few vector operations settle such a line. Each comes out just as the long
// way would leave it, which a property test checks.

namespace cobfree {

/// Where a step has a short way for the usual case, both give the same. The long one is there to test it against.
enum class Way : std::uint8_t { Shortest, Long };

/// Classifies the lines of `source.text`, but leaves their margins alone. After an error the result is incomplete.
/// Returns whether it took a line for a listing statement.
bool classifyLines(SourceLines& source, Diagnostics& diagnostics, Way way);

/// Points line `index` to a copy in which no-break spaces, full-width spaces and control characters outside literals
/// and comments are blanks of the same columns. Returns the widths of the line as it then is; `scratch` may hold them.
const std::uint8_t* blankOddSpaces(SourceLines& source, std::size_t index, const Layout& layout,
                                   std::vector<std::uint8_t>& scratch, Diagnostics& diagnostics);

/// A line end inside a record is a blank too, but an error inside a literal.
void checkRawBytes(const SourceLines& source, Diagnostics& diagnostics);

/// Which lines can be plain at a place in a member.
enum class Plain : std::uint8_t {
  RemarksBetweenCards,  ///< Blank lines and comments, unless they could be a card for the compiler.
  Remarks,
  RemarksAndCode,
  RemarksAndEmbedded,  ///< Also text of an EXEC block that can neither end it nor start a comment.
};

/// Adds the plain lines that `rest`, an end of the source's text, starts with, up to the capacity of `source.lines`.
/// `model` has what is the same for all of them. Returns their bytes.
std::size_t readPlainLines(std::string_view rest, const Layout& layout, const Line& model, Plain plain,
                           SourceLines& source);

}  // namespace cobfree

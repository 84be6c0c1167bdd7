#pragma once

#include <string_view>

#include "cobol/lines/source_lines.h"

// The reader's short way. Nine lines in ten are plain: blank, a comment, or program text that is complete in itself and
// has no word that the reader must follow. A few vector operations settle such a line. Each comes out just as the long
// way would leave it, which a property test checks.
namespace cobfree {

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

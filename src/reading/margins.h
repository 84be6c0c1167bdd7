#pragma once

#include <vector>

#include "reading/names.h"
#include "reading/numbering.h"

namespace cobfree {

/// What stands outside the margins of the lines that are no comments, and is no numbering.
struct Outside {
  struct Text {
    std::size_t line = 0;
    std::string_view text;
    bool isId = false;           ///< On the left: it has the shape of one.
    bool looksLikeCode = false;  ///< On the right: it starts with a word of the program.
    bool couldBeCode = false;    ///< On the right: its sentence would make sense with it.

    /// Without a digit, it may also be a word that the grammar takes for a name.
    [[nodiscard]] bool isSurelyTag() const {
      return isId && !looksLikeCode && text.find_first_of("0123456789") != kNone;
    }
  };

  std::vector<Text> left;
  std::vector<Text> right;
  bool numberedOnRight = false;
  std::vector<Numbering::Run> numbering = {};
  std::size_t firstDeckName = kNone;  ///< The line of the first that was dropped although no key says so.
};

/// All that the tokens and the grammar have had to say about a member's margins. With it, they can be read again
/// without either.
struct MarginVerdicts {
  std::vector<Numbering::Run> numbering;
  std::vector<std::uint32_t> codeOnRight;  ///< The lines whose text past the margin could be code.
};

/// Sorts what stands outside the program text into numbering, amendment IDs and comment text, and reads the marks.
/// `path` is the member's.
Outside judgeMargins(Source& source, std::string_view path, Names& names, const AmendmentRules& rules);

/// The same for a member that has been judged before.
void readMargins(Source& source, const MarginVerdicts& verdicts, const AmendmentRules& rules);

}  // namespace cobfree

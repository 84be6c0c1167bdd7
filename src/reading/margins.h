#pragma once

#include <vector>

#include "reading/names.h"

namespace cobfree {

/// What stands outside the margins of the lines with program text, and is no numbering.
struct Outside {
  struct Text {
    std::size_t line = 0;
    std::string_view text;
    bool isId = false;
    bool couldBeCode = false;
  };

  std::vector<Text> left;
  std::vector<Text> right;
};

/// Sorts what stands outside the program text into numbering, amendment IDs and comment text, and reads the marks.
Outside judgeMargins(Source& source, Names& names, const AmendmentRules& rules, Diagnostics& diagnostics);

}  // namespace cobfree

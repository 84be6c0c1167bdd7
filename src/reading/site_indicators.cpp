#include "reading/site_indicators.h"

#include "format/reference_format.h"
#include "grammar/vocabulary.h"

namespace cobfree {

std::set<char> siteIndicatorsIn(std::string_view text) {
  std::set<char> letters;
  std::size_t lettered = 0;
  std::size_t others = 0;
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    if (line.size() <= kSequenceWidth) continue;
    const char indicator = upper(line[kSequenceWidth]);
    if (contains(" */-D$>", indicator)) {
      ++others;
      continue;
    }
    const std::string_view sequence = trim(line.substr(0, kSequenceWidth));
    const std::string_view word = leadingWord(line.substr(kSequenceWidth));
    // `      PROCEDURE DIVISION` has slipped to the left.
    if (!isLetter(indicator) || (!sequence.empty() && !isDigit(sequence.back())) || isKeyword(word) ||
        startsHeader(trimLeft(line.substr(kSequenceWidth + 1))))
      return {};
    letters.insert(indicator);
    ++lettered;
  }
  return lettered > 1 && lettered < others ? letters : std::set<char>();
}

}  // namespace cobfree

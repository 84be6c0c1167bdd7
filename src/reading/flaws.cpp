#include "reading/flaws.h"

#include <array>

namespace cobfree {

void findFlaws(const Exhibit& exhibit, Diagnostics& flaws) {
  constexpr std::array kFinders{findCodeInSequenceArea,     findCutWords,          findLostOperands,
                                findIndicatorsPushedByTabs, findTextPushedByTabs,  findCardsReadAsCode,
                                findUnpaddedLiterals,       findMiscountedColumns, findHeadersInEntries,
                                findEntriesReadAsCode,      findTextBeforeProgram, findBars,
                                findBrokenSentences};
  for (FlawFinder* find : kFinders) find(exhibit, flaws);
}

const Line* paddedLineBefore(const Source& source, const Joint& joint) {
  const Line& line = source.lineBefore(joint);
  return joint.inLiteral && !line.floatingContinuation && line.padding > 0 ? &line : nullptr;
}

std::string cited(const Source& source, std::string_view text) {
  return fmt::format("`{}`", printable(forDisplay(text.substr(0, 60), *source.text.encoding)));
}

}  // namespace cobfree

#include "format/identification.h"

#include "format/vocabulary.h"
#include "format/words.h"

namespace cobfree {

bool IdentificationTracker::readHeader(std::size_t index) {
  const Line& line = source_.lines[index];
  const std::string_view text = line.codeText();
  inEntry_ = false;
  // Only these two are not reserved everywhere, and so may name a paragraph.
  const bool mayBeParagraph = startsIgnoringCase(text, "REMARKS.") || startsIgnoringCase(text, "SECURITY.");
  if (state_ == State::Outside) {
    if (mayBeParagraph && !line.format.isFree() && line.indent() < kAreaAWidth) {
      diagnostics_.add(diagnose(Code::EntryLookalike, source_.locate(index), leadingWord(text)));
    }
    return false;
  }
  const std::string_view word = leadingWord(text);
  if (state_ == State::ExpectsName || line.debugging || !isEntryHeader(word)) return false;
  const bool period = trimLeft(text.substr(word.size())).starts_with('.');
  if (!period && (state_ == State::Start || line.indent() >= kAreaAWidth)) return false;
  if (state_ == State::Start && mayBeParagraph) {
    if (!line.format.isFree()) diagnostics_.add(diagnose(Code::AmbiguousEntry, source_.locate(index), word));
    return false;
  }
  state_ = State::Inside;
  inEntry_ = true;
  return true;
}

void IdentificationTracker::followWords(const Line& line) {
  if (state_ == State::Start) state_ = State::Outside;
  const std::string_view text = line.codeText();
  // Only a unit header or a division header leads inside.
  if (state_ == State::Outside && findIgnoringCase(text, "-ID") == kNone && findIgnoringCase(text, "DIVISION") == kNone)
    return;
  WordReader words(text);
  bool afterIdentification = false;
  while (const std::optional<TextWord> word = words.next()) {
    if (isUnitHeader(word->text)) {
      state_ = State::ExpectsName;
    } else if (state_ == State::ExpectsName) {
      if (!word->is(".")) state_ = State::Inside;
    } else if (word->is("DIVISION")) {
      state_ = afterIdentification ? State::Inside : State::Outside;
    } else if (word->is("SECTION") || (word->offset == 0 && isLevelNumber(word->text))) {
      state_ = State::Outside;  // The division header was in a copybook.
    }
    afterIdentification = word->is("IDENTIFICATION") || word->is("ID");
  }
}

}  // namespace cobfree

#include "cobol/lines/identification.h"

#include "cobol/grammar/vocabulary.h"
#include "cobol/lexer/lexer.h"

namespace cobfree {

bool IdentificationTracker::isBeforeProcedures(std::size_t index) {
  for (; searched_ < index; ++searched_) {
    const Line& line = source_.lines[searched_];
    const std::string_view word = line.kind == LineKind::Code ? leadingWord(line.codeText()) : "";
    // A book may have brought the header of the procedure division.
    if (isOneOf(word, {"PROCEDURE", "COPY"})) beforeProcedures_ = false;
    if (isOneOf(word, {"ENVIRONMENT", "DATA"}) && startsHeader(line.codeText())) beforeProcedures_ = true;
  }
  return beforeProcedures_;
}

bool IdentificationTracker::readHeader(std::size_t index) {
  const Line& line = source_.lines[index];
  const std::string_view text = line.codeText();
  inEntry_ = false;
  // Only these two are not reserved everywhere, and so may name a paragraph.
  const bool mayBeParagraph = startsIgnoringCase(text, "REMARKS.") || startsIgnoringCase(text, "SECURITY.");
  // No paragraph of the environment or data division has such a name, and GnuCOBOL skips one there too.
  if (state_ == State::Outside && mayBeParagraph && isBeforeProcedures(index) && !line.format.isFree() &&
      line.indent() < kAreaAWidth)
    return inEntry_ = true;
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

void IdentificationTracker::followWords(std::span<const Token> tokens) {
  if (state_ == State::Start) state_ = State::Outside;
  for (const Token& token : tokens) {
    if (token.isSeparator()) continue;
    if (vocabulary().unitHeaders[indexOf(token.symbol())]) {
      state_ = State::ExpectsName;
    } else if (state_ == State::ExpectsName) {
      if (!token.is(Symbol::Period)) state_ = State::Inside;
    } else if (token.is("DIVISION"_word)) {
      state_ = afterIdentification_ ? State::Inside : State::Outside;
    } else if (token.is("SECTION"_word) || (&token == tokens.data() && token.is(Symbol::Level))) {
      state_ = State::Outside;  // The division header was in a copybook.
    }
    afterIdentification_ = token.is("IDENTIFICATION"_word) || token.is("ID"_word);
  }
}

}  // namespace cobfree

#pragma once

#include <cstdint>

#include "base/text/ascii.h"
#include "cobol/lexer/token.h"
#include "cobol/lines/source_lines.h"

namespace cobfree {

/// Follows identification divisions, in which some paragraphs hold free text.
class IdentificationTracker {
 public:
  IdentificationTracker(const SourceLines& source, Diagnostics& diagnostics)
      : source_(source), diagnostics_(diagnostics) {}

  /// Whether `line`, which has program text, goes on with an open comment-entry.
  [[nodiscard]] bool continuesEntry(const Line& line, const Layout& layout) const {
    return inEntry_ && layout.hasAreaB && line.indent() >= kAreaAWidth;
  }
  /// Called for every other line of program text: whether it starts a comment-entry.
  bool startsEntry(std::size_t index) {
    const Line& line = source_.lines[index];
    // In the rest of a program, only REMARKS and SECURITY are of any interest.
    const int first = line.data[line.code.begin] | 0x20;
    return (state_ != State::Outside || inEntry_ || (line.indent() < kAreaAWidth && (first == 'r' || first == 's'))) &&
           readHeader(index);
  }
  /// Called for each line that is code after all.
  void follow(const Line& line, std::span<const Token> tokens) {
    if (state_ != State::Outside || line.notable || afterProgram_ || afterIdentification_) followWords(tokens);
    afterProgram_ = line.code.size() > 11 && line.data[line.code.begin + 3] == ' ' &&
                    startsIgnoringCase(line.codeText(), "END PROGRAM");
  }
  void endEntry() { inEntry_ = false; }
  /// Whether only a unit header, END PROGRAM, REMARKS or SECURITY is of interest.
  [[nodiscard]] bool followsNothing() const { return state_ == State::Outside && !inEntry_ && !afterIdentification_; }

  /// Whether no program has begun, or one has just ended: the places of an option card.
  [[nodiscard]] bool outsidePrograms() const { return state_ == State::Start || afterProgram_; }

 private:
  enum class State : std::uint8_t { Start, Inside, ExpectsName, Outside };

  /// Whether line `index` surely lies in an environment or data division.
  bool isBeforeProcedures(std::size_t index);
  bool readHeader(std::size_t index);
  void followWords(std::span<const Token> tokens);

  const SourceLines& source_;
  Diagnostics& diagnostics_;
  State state_ = State::Start;
  std::size_t searched_ = 0;  ///< The lines that `beforeProcedures_` takes in.
  bool beforeProcedures_ = false;
  bool inEntry_ = false;
  bool afterProgram_ = false;
  bool afterIdentification_ = false;
};

}  // namespace cobfree

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "cobol/lexer/token.h"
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

#pragma once

#include "cobol/lines/program_text.h"
#include "cobol/lines/source_lines.h"

namespace cobfree {

/// Builds logical lines out of continued ones, and checks the rules of continuation.
class Joiner {
 public:
  Joiner(SourceLines& source, ProgramText& scanner, Diagnostics& diagnostics)
      : source_(source), scanner_(scanner), diagnostics_(diagnostics) {}

  /// Line `index` starts a logical line, and has no literal; none is open.
  void start(std::size_t index) {
    head_ = last_ = index;
    scan_.embeddedComment = false;
  }
  /// Line `index` starts a logical line.
  void start(std::size_t index, const Scan& scan);
  /// Nothing after this point can continue what came before; `reason` completes "this line continues ...".
  void interrupt(std::string_view reason);
  /// Line `index` has a hyphen indicator, or follows a floating continuation. Returns what its text holds.
  Scan append(std::size_t index, bool hyphen);

  [[nodiscard]] bool literalOpen() const { return scan_.openQuote != 0; }
  [[nodiscard]] bool expectsFloatingPart() const { return scan_.floating; }

 private:
  struct Resumption {
    std::size_t offset;  ///< Where the text to append starts in its line.
    std::string_view filler = {};
    bool inLiteral = false;
  };

  Resumption resumeLiteral(std::size_t index, bool hyphen);
  Resumption resumeText(std::size_t index);
  void remember(std::size_t index, const Scan& scan);
  void report(Code code, std::size_t index, std::string_view argument = {});

  SourceLines& source_;
  ProgramText& scanner_;
  Diagnostics& diagnostics_;
  std::size_t head_ = kNone;
  std::size_t last_ = kNone;
  std::string_view interruption_ = "nothing";
  Scan scan_;  ///< Of the last line.
  std::size_t literalLine_ = 0;
  std::size_t literalOffset_ = 0;
  bool literalHasHyphen_ = false;
  bool literalFloats_ = false;
};

}  // namespace cobfree

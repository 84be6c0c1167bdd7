#pragma once

#include <optional>
#include <vector>

#include "cobol/lexer/lexer.h"
#include "member/rewrite/line_breaker.h"

namespace cobfree {

struct Pieces {
  std::vector<Piece> pieces;
  std::vector<std::size_t> lines = {};  ///< For each, the line of the source in which it starts.
  bool floating = false;                ///< A suspended literal ends in `"-`, not in `" &`.
  Diagnostics notes;
};

/// Decides where a logical line is broken in free form.
class FreeLayout {
 public:
  FreeLayout(const Source& source, const Settings& settings, Neighbours& neighbours);

  /// Null if the logical line that line `index` starts has a word that no free-form line can hold.
  std::optional<Pieces> breakUp(std::size_t index);
  /// Whether the logical line fits one line as it is.
  [[nodiscard]] bool fitsWhole(const Line& line, std::string_view text) const {
    return text.size() + line.indent() <= surelyFits_ || text.size() <= fitting(text, line.indent(), line.debugging);
  }

  /// A quick look, which says so of nearly every line without asking what kind it is.
  [[nodiscard]] bool surelyFits(const Line& line) const { return line.joined == 0 && line.size <= surelyFits_; }

 private:
  [[nodiscard]] std::size_t fitting(std::string_view text, std::size_t indent, bool debugging,
                                    std::size_t reserved = 0) const;
  std::vector<Token> cuttableLiterals(std::size_t index, bool continuedOnly, Diagnostics& notes);
  std::string whyWhole(const Token& literal);
  bool breakAtJoints(std::size_t index, const LineBreaker& breaker, Pieces& result) const;

  const Source& source_;
  const Settings& settings_;
  Concatenation concatenation_;
  bool floating_;
  std::size_t surelyFits_;
};

}  // namespace cobfree

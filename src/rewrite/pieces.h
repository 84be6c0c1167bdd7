#pragma once

#include <optional>
#include <vector>

#include "format/words.h"
#include "rewrite/concatenation.h"

namespace cobfree {

/// The part of a logical line that goes on one free-form line.
struct Piece {
  Span text;
  std::size_t line = 0;  ///< The source line in which it starts.
  char resumes = 0;      ///< The quote of the literal that it starts in.
  char suspends = 0;     ///< The quote of the literal that it ends in.
  std::size_t indent = 0;
};

struct Pieces {
  std::vector<Piece> pieces;
  bool floating = false;  ///< A suspended literal ends in `"-`, not in `" &`.
  Diagnostics notes;
};

/// Decides where a logical line is broken in free form.
class LineBreaker {
 public:
  LineBreaker(const Source& source, const Settings& settings, Neighbours& neighbours);

  /// Null if the logical line that line `index` starts has a word that no free-form line can hold.
  std::optional<Pieces> breakUp(std::size_t index);
  /// Whether the logical line fits one line as it is.
  [[nodiscard]] bool fitsWhole(const Line& line, std::string_view text) const {
    return text.size() + line.indent() <= surelyFits_ || text.size() <= fitting(text, line.indent(), line.debugging);
  }

  /// A quick look, which says so of nearly every line without asking what kind it is.
  [[nodiscard]] bool surelyFits(const Line& line) const { return line.joined == 0 && line.size <= surelyFits_; }

 private:
  struct Cuttable {
    std::size_t quoteAt, end;
  };
  /// Where a logical line may be broken.
  struct Candidates {
    std::string_view text;
    std::vector<Span> chunks;
    std::vector<Cuttable> literals;
  };

  [[nodiscard]] std::size_t fitting(std::string_view text, std::size_t indent, bool debugging,
                                    std::size_t reserved = 0) const;
  [[nodiscard]] std::pair<std::size_t, char> cutInLiteral(std::string_view text, Span room,
                                                          const std::vector<Cuttable>& literals) const;
  std::vector<Cuttable> cuttableLiterals(std::size_t index, bool continuedOnly, Diagnostics& notes);
  std::string whyWhole(const TextWord& literal);
  bool wrap(const Candidates& candidates, Piece piece, std::vector<Piece>& pieces) const;
  bool breakAtJoints(std::size_t index, const Candidates& candidates, std::vector<Piece>& pieces) const;

  const Source& source_;
  const Settings& settings_;
  Concatenation concatenation_;
  bool floating_;
  std::size_t surelyFits_;
};

}  // namespace cobfree

#pragma once

#include <optional>
#include <string>
#include <vector>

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
  FreeLayout(const Source& source, const Settings& settings, const Neighbours& neighbours);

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

/// Lines that stay in fixed form.
struct Island {
  std::size_t first = 0;
  std::size_t last = 0;
  std::string reason;
  bool forCopybook = false;  ///< The form of the island is the form in which the book is read.
};

/// Whether free form can read the book of `copy` after the run.
bool isBookConverted(const Statement& copy, const Neighbours& neighbours);

/// The same, or the profile vouches for the book.
bool suitsFreeForm(const Statement& copy, const Settings& settings, const Neighbours& neighbours);

/// Warns of each COPY from a library that the run does not have.
void reportLibraries(const Source& source, const Settings& settings, const Neighbours& neighbours,
                     Diagnostics& diagnostics);

/// The islands that `source` needs, in order and apart from each other. Each is as short as it can be: one logical
/// line, or the COPY and REPLACE statements that it touches, inside which no directive may stand.
std::vector<Island> findIslands(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                FreeLayout& layout);

/// Whether every line that has text is already where the target wants it: in free form, or in one of `islands`.
bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands);

/// Whether fixed and free form read the member alike, so that a build with the free-form flag needs no change.
bool readsAlikeInBothForms(const Source& source, const Settings& settings);

/// Whether a compiler with its usual settings would read the member as it was read.
bool isReadAsAnyCompilerWould(const Source& source);

/// Refuses a COPY whose book takes its format from the caller, if the caller's format changes to `target`.
void checkSilentBooks(const Source& source, ReferenceFormat target, const Neighbours& neighbours,
                      Diagnostics& diagnostics);

}  // namespace cobfree

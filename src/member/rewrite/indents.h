#pragma once

#include <vector>

#include "cobol/syntax/queries.h"
#include "cobol/syntax/source.h"

namespace cobfree {

/// Where the lines of a member start on cards.
class Indents {
 public:
  /// Each line keeps its indentation, as in an island.
  explicit Indents(const Source& source) : source_(&source) {}
  /// Headers go to area A and statements to area B, and what all free-form lines have in common goes.
  static Indents byAreas(const Source& source);

  /// Where a free-form statement must move into area B, all of its paragraph moves as far, so that the nesting still
  /// shows.
  void keepSteps();

  [[nodiscard]] std::size_t ofCode(std::size_t index) const;
  [[nodiscard]] std::size_t ofComment(const Line& line) const;
  /// Whether line `index` is a card on which a statement starts in area A.
  [[nodiscard]] bool hasStatementInAreaA(std::size_t index) const;

 private:
  /// The areas are asked of the structure, so a member that is all on cards may never need it.
  [[nodiscard]] Area areaAt(std::size_t index) const;

  const Source* source_;
  bool byAreas_ = false;
  mutable std::vector<Area> areas_;
  std::vector<std::uint8_t> shifts_;
  std::size_t common_ = 0;
};

}  // namespace cobfree

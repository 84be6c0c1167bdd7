#pragma once

#include <string_view>
#include <vector>

#include "format/margins.h"

namespace cobfree {

/// Tells which margins of a member merely number its lines or name its deck.
class Numbering {
 public:
  explicit Numbering(const Source& source);

  [[nodiscard]] bool coversLeft(const Line& line) const;
  [[nodiscard]] bool coversRight(std::size_t index, std::string_view field) const;

 private:
  void judgeLeft(const Source& source);
  void judgeRight(const Source& source);
  void findRuns(const Source& source);

  std::size_t counted_ = 0;  ///< The lines that have margins and are not empty.
  bool leftNumbered_ = false;
  std::string_view deckName_;
  std::vector<bool> inRun_;
};

}  // namespace cobfree

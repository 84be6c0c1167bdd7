#pragma once

#include <string_view>
#include <vector>

#include "format/margins.h"

namespace cobfree {

/// Tells which margins of a member merely number its lines or name its deck.
class Numbering {
 public:
  /// What stands past the right margin of a line.
  struct Tag {
    std::size_t line = 0;
    std::string_view field;
    std::string_view stem;
  };

  explicit Numbering(const Source& source);

  /// Whether any line has text outside its margins.
  [[nodiscard]] bool hasMargins() const { return hasMargins_; }
  [[nodiscard]] bool coversLeft(std::size_t index) const { return !leftNumbers_.empty() && leftNumbers_[index] != 0; }
  [[nodiscard]] bool coversRight(std::size_t index, std::string_view field) const;

  /// The date in the prefix of line `index`; empty if there is none.
  [[nodiscard]] std::string_view dateOf(std::size_t index) const { return dates_.empty() ? "" : dates_[index]; }
  [[nodiscard]] bool isCommonestDate(std::string_view date) const { return date == commonestDate_ || date == "000000"; }

 private:
  void readDates(const Source& source);
  void judgeLeft(const Source& source);
  void judgeRight(const Source& source);
  void findRuns(std::vector<Tag>& tags);

  std::size_t counted_ = 0;  ///< The lines that have margins and are not empty.
  bool hasMargins_ = false;
  bool leftNumbered_ = false;
  std::vector<char> leftNumbers_;
  std::vector<std::string_view> dates_;
  std::string_view commonestDate_;
  std::string_view deckName_;
  std::vector<char> inRun_;
};

}  // namespace cobfree

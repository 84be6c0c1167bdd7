#pragma once

#include <string_view>
#include <vector>

#include "cobol/lines/margins.h"
#include "cobol/syntax/source.h"

namespace cobfree {

/// Tells which margins of a member merely number its lines or name its deck.
class Numbering {
 public:
  enum class Role : std::uint8_t { Other, Number, OwnName, DeckName };

  /// The roles in both margins, in a form that is small enough to keep for every member.
  struct Run {
    std::uint32_t lines = 0;
    Role left = Role::Other;
    Role right = Role::Other;
  };

  /// `path` is the member's, whose name its tags may repeat.
  Numbering(const Source& source, std::string_view path);
  /// With the `runs` that an earlier one has found in the same text.
  Numbering(const Source& source, const std::vector<Run>& runs);
  [[nodiscard]] std::vector<Run> runs() const;

  /// Whether any line has text outside its margins.
  [[nodiscard]] bool hasMargins() const { return !left_.empty(); }
  [[nodiscard]] Role left(std::size_t index) const { return hasMargins() ? left_[index] : Role::Other; }
  [[nodiscard]] Role right(std::size_t index) const { return hasMargins() ? right_[index] : Role::Other; }

  /// The date in the prefix of line `index`; empty if there is none.
  [[nodiscard]] std::string_view dateOf(std::size_t index) const { return dates_.empty() ? "" : dates_[index]; }
  [[nodiscard]] std::string_view commonestDate() const { return dateOf(firstCommonest_); }
  /// Whether the date of line `index` is zeros, or the commonest one, which an earlier line has too.
  [[nodiscard]] bool hasSpareDate(std::size_t index) const {
    return dates_[index] == "000000" || (index > firstCommonest_ && dates_[index] == dates_[firstCommonest_]);
  }

 private:
  void readDates(const Source& source);

  std::vector<Role> left_, right_;
  std::vector<std::string_view> dates_;
  std::size_t firstCommonest_ = 0;
};

}  // namespace cobfree

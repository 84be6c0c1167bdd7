#pragma once

#include <span>
#include <vector>

#include "rewrite/card_breaker.h"
#include "rewrite/output.h"

namespace cobfree {

/// Writes cards with what stands outside their margins: sequence numbers and IDs, or in dual form comments and marks.
class CardSheet {
 public:
  CardSheet(const Source& source, const Settings& settings, Output& output, const CardBreaker& breaker, bool numbered,
            bool floating);

  /// Writes `cards`, which stand for lines with `ids`, and empties the list.
  void flush(std::vector<Card>& cards, std::span<const AmendmentId> ids);
  /// The bytes of a comment that fit a line of dual form after `used` bytes.
  [[nodiscard]] std::size_t roomAfter(std::size_t used) const { return longest_ - std::min(longest_, used); }

 private:
  void flushFloating(std::vector<Card>& cards, std::span<const AmendmentId> ids);
  void write(const Card& card, std::string_view left, std::string_view right);

  Output& output_;
  const CardBreaker& breaker_;
  bool numbered_;
  bool floating_;
  std::size_t longest_;
  std::size_t number_ = 0;
  std::size_t step_;
};

}  // namespace cobfree

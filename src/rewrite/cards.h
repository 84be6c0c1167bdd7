#pragma once

#include <string>
#include <vector>

#include "rewrite/card_breaker.h"
#include "rewrite/output.h"

namespace cobfree {

/// Writes lines of fixed form, for islands and for the way back.
class CardWriter {
 public:
  struct Options {
    unsigned margin = kStandardMargin;
    bool wayBack = false;  ///< Areas A and B are enforced, and listing statements restored.
  };

  CardWriter(const Source& source, const Settings& settings, Output& output, Diagnostics& diagnostics, Options options);

  /// Writes line `index` and the lines that continue it. Returns the first line that it has not written.
  std::size_t addGroup(std::size_t index);

 private:
  [[nodiscard]] bool isCardAlready(const Line& line) const;
  [[nodiscard]] bool mayConcatenate(std::size_t index) const;
  void layOutCode(std::size_t index, std::size_t last);
  void layOutComment(const Line& line);
  void wrapComment(char indicator, std::string_view text);
  [[nodiscard]] std::size_t indentOf(std::size_t index) const;
  void flush(std::span<const AmendmentId> ids);
  void write(const Card& card, std::string_view left, std::string_view right);

  const Source& source_;
  const Settings& settings_;
  Output& output_;
  Diagnostics& diagnostics_;
  Options options_;
  CardBreaker breaker_;
  bool numbered_;
  bool inlineComments_;
  std::size_t baseIndent_ = 0;
  std::size_t number_ = 0;
  std::size_t step_;
  std::vector<Card> cards_;
};

}  // namespace cobfree

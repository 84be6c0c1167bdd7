#pragma once

#include <optional>
#include <string>

#include "format/line.h"
#include "profile/settings.h"

namespace cobfree {

/// Columns 7 to 72 of a fixed-form line.
struct Card {
  char indicator = ' ';
  std::string text = {};
  bool fromColumn1 = false;  ///< The text takes the sequence and indicator areas too.
  bool openLiteral = false;
  bool suspendsLiteral = false;                          ///< It ends in a piece of a literal and `&`.
  bool takesComment = true;                              ///< Free form reads it the same with a comment after it.
  std::optional<std::string> pastMargin = std::nullopt;  ///< The comment that dual form puts there.
};

/// Counts the columns of a card's text as the compiler of the result will.
class CardRuler {
 public:
  CardRuler(unsigned margin, const Text& text, const Settings& settings);

  [[nodiscard]] std::size_t width() const { return width_; }
  /// While this is on, bytes count in place of the columns of the result.
  void countBytes(bool on) { columns_ = on ? Columns::Bytes : ownColumns_; }
  /// Whether `text` fits area B.
  [[nodiscard]] bool fitsCard(std::string_view text) const {
    return text.size() <= 4 * width_ && columns(text) + kAreaAWidth <= width_;
  }
  /// The columns that `text` takes in the result's encoding.
  [[nodiscard]] std::size_t columns(std::string_view text) const;
  [[nodiscard]] std::size_t characters(std::string_view text) const {
    return columnsOf(text, charset_, Columns::Characters);
  }
  /// The bytes of the longest start of `text` that takes no more than `room` columns.
  [[nodiscard]] std::size_t fitting(std::string_view text, std::size_t room) const;

 private:
  std::size_t width_;
  Charset charset_;
  Columns columns_;
  Columns ownColumns_;
  const Encoding* shifted_;  ///< The result's encoding, if it spends shift codes on double-byte characters; else null.
};

/// The card for a listing statement or option card, or for the marked comment that was made of one.
Card hostCardOf(const Line& line, const CardRuler& ruler);

}  // namespace cobfree

#pragma once

#include <string>
#include <vector>

#include "format/line.h"
#include "text/characters.h"

namespace cobfree {

/// Columns 7 to 72 of a fixed-form line.
struct Card {
  char indicator = ' ';
  std::string text = {};
  bool fromColumn1 = false;  ///< The text takes the sequence and indicator areas too.
  bool openLiteral = false;
};

/// Breaks a logical line into cards: between words where it can, else by continuation.
class CardBreaker {
 public:
  CardBreaker(std::size_t width, Charset charset, Columns columns)
      : width_(width), charset_(charset), columns_(columns) {}

  /// Appends the cards for `text`, the logical line that `line` starts; false if there is no way to write it.
  bool layOut(std::string_view text, std::size_t indent, const Line& line, std::vector<Card>& cards) const;

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t columns(std::string_view text) const { return columnsOf(text, charset_, columns_); }
  [[nodiscard]] std::size_t fitting(std::string_view text, std::size_t room) const {
    return fittingSize(text, room, charset_, columns_);
  }

 private:
  bool continueChunk(std::string_view chunk, const Line& line, std::vector<Card>& cards) const;

  std::size_t width_;
  Charset charset_;
  Columns columns_;
};

}  // namespace cobfree

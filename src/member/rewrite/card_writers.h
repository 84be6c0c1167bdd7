#pragma once

#include <vector>

#include "member/rewrite/card_layout.h"

namespace cobfree {

/// Writes cards with an indicator area, and with IDs in their margins. For the way back they are in their areas and may
/// be numbered, listing statements and option cards are live again, and there is no `&` if the compiler has none.
class FixedWriter : Rewriting {
 public:
  enum class Numbers : std::uint8_t { None, Kept, New };
  struct Options {
    Purpose purpose = Purpose::Member;
    Numbers numbers = Numbers::None;
    unsigned margin = kStandardMargin;
    bool holdsIds = true;  ///< False for a format without margins, in which they stay marks.
  };

  FixedWriter(const Rewriting& rewriting, Options options);

  /// Writes line `index` and the lines that continue it. Returns the first line that it has not written.
  std::size_t addGroup(std::size_t index);
  /// Writes the comment on line `index` as a comment-entry, or as a further line of one. False if it does not fit.
  bool addEntry(std::size_t index);
  /// Fills in new numbers, whose step depends on how many cards there are.
  void finish();

 private:
  [[nodiscard]] bool isCardAlready(std::size_t index) const;
  [[nodiscard]] bool mustMoveToAreaB(std::size_t index) const;
  [[nodiscard]] bool isBesideCopy(std::size_t index) const;
  [[nodiscard]] bool numbersRight() const { return settings.numberingField == AmendmentId::Field::Right; }
  [[nodiscard]] bool fitsMargin(const AmendmentId& id) const;
  void addCode(Span lines, bool joinsLiterals);
  void addComment(const Line& line);
  void flush(std::span<const AmendmentId> ids, const Line* original = nullptr);
  void write(const Card& card, std::string_view left, std::string_view right);

  Options options_;
  CardLayout layout_;
  const CardRuler& ruler_ = layout_.ruler();
  std::vector<Card> cards_;
  std::vector<std::size_t>
      numberFields_;  ///< For each card, where its new number goes in the output; npos if it gets none.
};

/// Writes cards that rely on no indicator area, and so are right in a format without one too: dual form, and the
/// islands of such formats. Comments start with `*>`, and marks stand right of the margin.
class DualWriter : Rewriting {
 public:
  DualWriter(const Rewriting& rewriting, Purpose purpose);

  /// Writes line `index` and the lines that continue it. Returns the first line that it has not written. A debugging
  /// line is written as plain code unless `debugging`.
  std::size_t addGroup(std::size_t index, bool debugging = true);
  /// Writes the debugging line `index` as a marked comment.
  std::size_t addAsComment(std::size_t index);
  void addDirective(std::string_view text);

 private:
  void addCode(Span lines, bool debugging);
  bool addInlineComment(const Line& part, bool hasIds);
  void addComment(std::size_t index);
  void wrapComment(std::string_view text, std::string_view mark);
  void flush(std::span<const AmendmentId> ids);
  /// The bytes of a comment that fit a line after `used` bytes.
  [[nodiscard]] std::size_t roomAfter(std::size_t used) const { return longest_ - std::min(longest_, used); }

  Purpose purpose_;
  CardLayout layout_;
  const CardRuler& ruler_ = layout_.ruler();
  std::vector<Card> cards_;
  std::string line_;
  std::size_t longest_;
};

/// Whether dual form has `line` as an option card, and not as a comment.
bool staysOptionCard(const Line& line);

}  // namespace cobfree

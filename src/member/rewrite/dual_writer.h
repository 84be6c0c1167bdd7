#pragma once

#include <vector>

#include "member/rewrite/card_layout.h"

namespace cobfree {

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

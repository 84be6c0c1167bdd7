#include "rewrite/card_sheet.h"

#include "format/marks.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

constexpr std::size_t kSequenceNumbers = 1'000'000;

}  // namespace

CardSheet::CardSheet(const Source& source, const Settings& settings, Output& output, const CardBreaker& breaker,
                     bool numbered, bool floating)
    : output_(output),
      breaker_(breaker),
      numbered_(numbered),
      floating_(floating),
      longest_(std::min<std::size_t>(std::max(settings.maxLine, kStandardMargin), settings.compiler.byteLimit())),
      step_(source.lines.size() < 5'000    ? 100
            : source.lines.size() < 50'000 ? 10
                                           : 1) {}

/// The n-th ID of a side goes on the n-th card; IDs that fit no margin stay marks.
void CardSheet::flush(std::vector<Card>& cards, std::span<const AmendmentId> ids) {
  if (!ids.empty()) output_.label(Rule::AmendmentId);
  if (floating_) return flushFloating(cards, ids);
  std::vector<std::string_view> left;
  std::vector<std::string_view> right;
  for (const AmendmentId& id : ids) {
    const bool isLeft = id.field == AmendmentId::Field::Left;
    const bool fromColumn1 = !cards.empty() && cards[0].fromColumn1;
    if (breaker_.columns(id.text) <= (isLeft ? kSequenceWidth : kIdentificationWidth) &&
        !(isLeft && (fromColumn1 || (numbered_ && allDigits(id.text))))) {
      (isLeft ? left : right).push_back(id.text);
    } else {
      Bytes mark(">");
      appendMark(mark, id);
      cards.push_back({'*', std::string(mark.view())});
    }
  }
  cards.resize(std::max({cards.size(), left.size(), right.size()}));
  left.resize(cards.size());
  right.resize(cards.size());
  for (std::size_t i = 0; i < cards.size(); ++i) write(cards[i], left[i], right[i]);
  cards.clear();
}

void CardSheet::write(const Card& card, std::string_view left, std::string_view right) {
  number_ = (number_ + step_) % kSequenceNumbers;
  const std::size_t margin = breaker_.width() + kSequenceWidth + 1;
  std::string line = card.text;
  if (!card.fromColumn1) {
    line = left.empty() && numbered_ ? fmt::format("{:06}", number_) : std::string(left);
    line.append(kSequenceWidth - breaker_.columns(line), ' ').append(1, card.indicator).append(card.text);
  }
  if (!right.empty()) line.append(margin - std::min(breaker_.columns(line), margin), ' ').append(right);
  // Blanks at the margin may belong to a literal, and keeping them shows what a column counts.
  output_.addLine(card.openLiteral ? std::string_view(line) : trimRight(line));
}

/// The marks follow the first card, right of the margin, where fixed form does not look and free form sees a comment.
void CardSheet::flushFloating(std::vector<Card>& cards, std::span<const AmendmentId> ids) {
  const auto addMarks = [&](std::string& line) {
    Bytes marks;
    for (; !ids.empty() && markSize(ids[0]) <= roomAfter(line.size() + marks.size()); ids = ids.subspan(1))
      appendMark(marks, ids[0]);
    line += marks.view();
  };
  for (const Card& card : cards) {
    const bool isComment = card.indicator == '*';
    std::string line =
        (card.indicator == 'D' ? "    >>D" : std::string(kSequenceWidth, ' ') + card.indicator) + card.text;
    line.resize(trimRight(line).size());
    if (card.pastMargin || (!isComment && !ids.empty() && card.takesComment)) {
      const std::size_t bare = line.size();
      // Fixed form may count bytes or characters, so the comment starts right of the margin by either.
      line.append(std::max<std::size_t>(kStandardMargin, breaker_.characters(line) + 1) - breaker_.characters(line),
                  ' ')
          .append("*>")
          .append(card.pastMargin.value_or(""));
      const std::size_t before = ids.size();
      addMarks(line);
      if (!card.pastMargin && ids.size() == before) line.resize(bare);
    } else if (isComment && &card == &cards.back()) {
      addMarks(line);
    }
    output_.addLine(line);
  }
  while (!ids.empty()) {
    std::string line = "      *>";
    addMarks(line);
    output_.addLine(line);
  }
  cards.clear();
}

}  // namespace cobfree

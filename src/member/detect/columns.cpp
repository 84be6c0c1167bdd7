
#include "member/detect/trial.h"

namespace cobfree {
namespace {

constexpr std::array kCounts{Columns::Characters, Columns::Bytes, Columns::Width, Columns::Host};

/// Finds the way of counting under which the lines with wide characters end where cards do.
class Tally {
 public:
  Tally(const Source& source, Names& names)
      : source_(source), names_(names), counted_(source.reading.storage.columns) {}

  void add(std::size_t index) {
    const Line& line = source_.lines[index];
    if (line.format != format_) margin_ = marginOf(format_ = line.format);
    const std::size_t margin = margin_;
    const bool continued = !source_.joints.empty() && line.scanned && line.hasProgramText() &&
                           !line.floatingContinuation && endsInsideLiteral(line.codeText()) && !line.embedded;
    if (margin == 0 || (line.size + kIdentificationWidth < margin && !continued) || !hasHighBytes(line.raw())) return;
    // A comment tells only if it is padded, or ends in a tag.
    const std::string_view end = trimRight(line.raw());
    if (!line.hasProgramText() && !padded() &&
        std::ranges::none_of(from(end, end.size() - std::min<std::size_t>(end.size(), kIdentificationWidth)), isDigit))
      return;
    // No count takes a line to the margin if its bytes and a shift code for every character would not.
    if (!continued && line.size < margin &&
        line.size + static_cast<std::size_t>(std::ranges::count_if(line.raw(), isHigh)) < margin)
      return;
    const std::string text = forDisplay(line.raw(), *source_.text.encoding);
    for (std::size_t i = 0; i < kCounts.size(); ++i) {
      if (kCounts.at(i) == Columns::Bytes && source_.reading.storage.encoding->charset != Charset::Utf8) continue;
      const std::size_t inside = fittingSize(text, margin, Charset::Utf8, kCounts.at(i));
      const std::size_t width = columnsOf(text, Charset::Utf8, kCounts.at(i));
      const bool fits = inside == text.size() ? width == margin && (continued || (text.ends_with(' ') && padded()))
                                              : hasTagAfter(text, inside, width - margin, line);
      if (fits && lined_.at(i)++ == 0) firstLined_.at(i) = index;
      if (continued) literalWidths_.at(i) += width;
      if (line.hasProgramText() && kCounts.at(i) != Columns::Host && !fits && inside < text.size() &&
          inside < line.code.end && !isCodeAfter(text, inside))
        doubt_ = std::min(doubt_, index);
    }
    if (continued) firstLiteral_ = std::min(firstLiteral_, index);
  }

  void judge(Trial& trial) const {
    const auto own = static_cast<std::size_t>(std::ranges::find(kCounts, counted_) - kCounts.begin());
    const auto best = static_cast<std::size_t>(std::ranges::max_element(lined_) - lined_.begin());
    const auto report = [&](std::size_t index, std::size_t other) {
      const Line& line = source_.lines[index];
      const std::size_t quote = line.codeText().find_first_of("\"'");
      trial.otherColumns = kCounts.at(other);
      trial.faults.add(diagnose(Code::AmbiguousColumns,
                                source_.locate(index, line.code.begin + (quote == kNone ? 0 : quote)), nameOf(counted_),
                                nameOf(kCounts.at(other))));
    };
    if (lined_.at(best) > lined_.at(own)) return report(firstLined_.at(best), best);
    if (counted_ == Columns::Host && lined_.at(own) == 0 && firstLiteral_ != kNone) return report(firstLiteral_, 0);
    for (std::size_t other = 0; other < kCounts.size(); ++other) {
      const bool tied = other != own && (kCounts.at(other) != Columns::Host || lined_.at(other) > 0) &&
                        lined_.at(other) == lined_.at(own);
      if (tied && literalWidths_.at(other) != 0 && literalWidths_.at(other) != literalWidths_.at(own))
        return report(firstLiteral_, other);
    }
    if (doubt_ != kNone && lined_.at(own) == 0) report(doubt_, own == 1 ? 0 : 1);
  }

 private:
  /// 0 where lines are no cards.
  [[nodiscard]] std::size_t marginOf(ReferenceFormat format) const {
    const Layout layout = layoutOf(format, source_.reading);
    return layout.pads ? layout.margin : 0;
  }

  /// Whether most lines are filled with blanks up to the margin, so that it means something if one is.
  bool padded() {
    if (!padded_)
      padded_ = 2 * static_cast<std::size_t>(std::ranges::count_if(
                        source_.lines, [](const Line& line) { return line.size >= kStandardMargin; })) >
                source_.lines.size();
    return *padded_;
  }

  /// Whether the line goes on past `inside` with a tag: one that fills the card, or stands apart and looks like one.
  bool hasTagAfter(std::string_view text, std::size_t inside, std::size_t beyond, const Line& line) {
    const std::string_view tag = trimRight(text.substr(inside));
    if (beyond > kIdentificationWidth) return false;
    if (tag.empty()) return beyond == kIdentificationWidth && padded();
    const bool open =
        line.hasProgramText() &&
        endsInsideLiteral(text.substr(line.code.begin, inside - std::min<std::size_t>(inside, line.code.begin)));
    if (tag[0] == ' ' || hasHighBytes(tag) || (line.hasProgramText() && !open && isCodeAfter(text, inside)))
      return false;
    const bool apart = text.substr(0, inside).ends_with("  ");
    const bool shaped = hasShapeOfId(tag) && (line.hasProgramText() || tag.find_first_of("/.") == kNone);
    return (apart && (shaped || (padded() && std::ranges::all_of(tag, isAlphanumeric)))) ||
           (beyond == kIdentificationWidth && shaped && (open || padded()));
  }

  /// Whether what a margin at `inside` would cut off plainly belongs to the program.
  bool isCodeAfter(std::string_view text, std::size_t inside) {
    const std::string_view before = text.substr(0, inside);
    const std::string_view after = trim(text.substr(inside));
    if (after.empty()) return true;
    if (after.starts_with("*>") || contains(before, "*>") || after.back() == '.' ||
        after.find_first_of("\"'()") != kNone || endsInsideLiteral(before))
      return true;
    std::string_view rest = trimRight(before);
    const std::string word =
        std::string(trailingWord(before)).append(leadingWord(before.ends_with(' ') ? after : text.substr(inside)));
    if (!before.ends_with(' ') && text[inside] != ' ')
      rest = trimRight(rest.substr(0, rest.size() - trailingWord(before).size()));
    return needsOperand(rest.substr(rest.rfind(' ') + 1)) || names_.knows(word, 1) ||
           names_.knows(leadingWord(after), 1) || (contains(word, '-') && !hasShapeOfId(after));
  }

  const Source& source_;
  Names& names_;
  Columns counted_;
  ReferenceFormat format_;  ///< Of the last line.
  std::size_t margin_ = marginOf(format_);
  std::optional<bool> padded_;
  std::array<std::size_t, kCounts.size()> lined_{};
  std::array<std::size_t, kCounts.size()> firstLined_{};
  std::array<std::size_t, kCounts.size()> literalWidths_{};
  std::size_t firstLiteral_ = kNone;
  std::size_t doubt_ = kNone;  ///< A line that some count cuts, where what it cuts off may or may not be code.
};

}  // namespace

void findMiscountedColumns(Trial& trial, const Settings& settings, Names& names) {
  const Source& source = trial.source.value();
  if (settings.text.columns != Columns::Auto || source.text.plain || !source.reading.storage.encoding->isUnicode())
    return;
  Tally tally(source, names);
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) tally.add(index);
  tally.judge(trial);
}

}  // namespace cobfree

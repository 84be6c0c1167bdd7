#include "member/indent/tidying.h"

#include "member/indent/columns.h"

namespace cobfree {
namespace {

/// A copybook without a directive is read as each of its callers is. If its text also suits those on cards, it must go
/// on suiting them.
bool alsoSuitsCards(const Source& source) {
  return layoutOf({source.reading.form}, source.reading).sequenceWidth == 0 && source.outline().units.empty() &&
         std::ranges::all_of(source.lines, [](const Line& line) {
           return line.kind != LineKind::SourceDirective && trim(line.raw().substr(0, kSequenceWidth)).empty() &&
                  line.code.end <= kStandardMargin;
         });
}

/// Such a margin rests on the lines that pass column 72, so these stay, and no other joins them.
bool hasAssumedMargin(const Source& source, const Settings& settings) {
  return source.reading.form == Form::Fixed && source.reading.rightMargin > kStandardMargin &&
         !settings.format.rightMargin && !hasFreeLines(source);
}

/// Tabs become blanks where a line moves, which would seal such a guess.
bool hasAssumedTabs(const Source& source, const Settings& settings) {
  return !source.text.tabs.empty() && source.text.storage.tabWidth != kUsualTabWidth && !settings.text.tabWidth &&
         !hasFreeLines(source);
}

class Tidier {
 public:
  Tidier(const Source& source, const Settings& settings, KeywordCase keywords)
      : source_(source),
        settings_(settings),
        suitsCards_(alsoSuitsCards(source)),
        keepsToCard_(suitsCards_ || hasAssumedMargin(source, settings)),
        levels_(levelsOf(source, settings,
                         suitsCards_            ? kSequenceWidth + 1
                         : hasFreeLines(source) ? settings.indent
                                                : 0)),
        blocks_(levels_.blocks),
        stays_(blocks_.size()),
        recased_(recasedLines(source, keywords)),
        result_{std::vector<std::string>(source.lines.size()),
                {},
                settings.layout.keepsMisleading ? findMisleading(source) : std::vector<MisleadingPlace>(),
                {}} {}

  Tidying run() && {
    SentenceCounts& counts = result_.sentences;
    const bool isInDoubt = hasAssumedTabs(source_, settings_);
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      counts.all += blocks_[block].sentences;
      const bool doubtful = isInDoubt || !blocks_[block].certain;
      if (doubtful) leave(block, counts.doubtful);
      for (std::size_t line = blocks_[block].lines.begin; line < blocks_[block].lines.end; ++line) {
        if (doubtful || !levels_.isOn[line]) recased_[line].clear();
      }
    }
    for (const MisleadingPlace& place : result_.misleading) {
      for (std::size_t block = blockOf(place.lines.begin); block <= blockOf(place.lines.end - 1); ++block)
        leave(block, counts.misleading);
    }
    WordColumns columns(source_, levels_, settings_.layout);
    placeAll(columns);
    if (leaveWhatWouldMislead()) placeAll(columns);
    for (std::size_t line = 0; line < recased_.size(); ++line) {
      if (result_.lines[line].empty()) result_.lines[line] = std::move(recased_[line]);
    }
    if (hasFreeLines(source_) && !suitsCards_) {
      indentComments(source_, levels_, settings_, result_.lines);
      result_.joined = joinLines(source_, levels_, settings_, result_.lines);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] const Node& nodeOf(std::size_t block) const { return source_.structure().nodes[blocks_[block].node]; }
  [[nodiscard]] bool isEntry(std::size_t block) const { return nodeOf(block).level != 0; }
  [[nodiscard]] bool continuesRecord(std::size_t block) const {
    const Node& node = nodeOf(block);
    return node.kind == NodeKind::Insertion || (node.level > 1 && node.level != 77);
  }

  [[nodiscard]] std::size_t blockOf(std::size_t line) const {
    const auto next =
        std::ranges::upper_bound(blocks_, line, {}, [](const LayoutBlock& one) { return one.lines.begin; });
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(next - blocks_.begin(), 1) - 1);
  }

  void leave(std::size_t block, std::size_t& count) {
    if (stays_[block]) return;
    stays_[block] = true;
    count += blocks_[block].sentences;
    for (std::size_t line = blocks_[block].lines.begin; line < blocks_[block].lines.end; ++line) {
      levels_.shifts[line] = 0;
      levels_.movable[line] = false;
      result_.lines[line].clear();
    }
  }

  /// A record stays together, and so does a block of any other kind.
  void leaveWhatHolds(std::size_t line) {
    std::size_t first = blockOf(line);
    if (stays_[first]) return;
    while (first > 0 && continuesRecord(first) && isEntry(blockOf(line)) && !stays_[first - 1] &&
           (isEntry(first - 1) || continuesRecord(first - 1)))
      --first;
    leave(first, result_.sentences.tooWide);
    for (std::size_t next = first + 1; isEntry(blockOf(line)) && next < blocks_.size() && continuesRecord(next); ++next)
      leave(next, result_.sentences.tooWide);
  }

  /// If a line does not fit, that stays which is the cause. The columns are then worked out again.
  void placeAll(WordColumns& columns) {
    constexpr int kMostRounds = 6;
    for (int round = 1;; ++round) {
      const std::vector<LineSpacing> spacings = columns.spacings();
      std::vector<std::size_t> misfits;
      for (std::size_t line = 0; line < spacings.size(); ++line) {
        if (levels_.movable[line] && !place(line, spacings[line])) misfits.push_back(line);
      }
      for (const std::size_t line : misfits) {
        if (const std::size_t cause = round < kMostRounds ? columns.blame(line) : line; cause != kNone)
          leaveWhatHolds(cause);
      }
      if (misfits.empty() || round == kMostRounds) return;
    }
  }

  bool place(std::size_t index, const LineSpacing& spacing) {
    result_.lines[index].clear();
    if (spacing.shift == 0 && spacing.gaps.empty() && spacing.commentGap == 0 && !hasTab(source_, index)) return true;
    Line line = source_.lines[index];
    if (!recased_[index].empty()) line.data = recased_[index].data() + line.prefixSize;
    std::optional<std::string> text =
        respaced(source_, line, index + 1 == source_.lines.size(), spacing, settings_, keepsToCard_);
    const bool isSame =
        text && trimRight(from(*text, line.prefixSize)) == trimRight(line.raw()) && !hasTab(source_, index);
    if (text && !isSame) result_.lines[index] = std::move(*text);
    return text.has_value();
  }

  /// Moving its neighbours may make a sentence that stays look like a part of the IF before it, or hide that it does.
  /// Then their whole paragraph stays. Returns whether one does.
  bool leaveWhatWouldMislead() {
    if (result_.changesNothing()) return false;
    std::vector<MisleadingPlace> changed;
    const auto wordOf = [](const MisleadingPlace& place) { return place.word.begin(); };
    std::ranges::set_symmetric_difference(result_.misleading, findMisleading(source_, levels_.shifts, levels_.movable),
                                          std::back_inserter(changed), {}, wordOf, wordOf);
    std::size_t end = 0;
    for (const MisleadingPlace& place : changed) {
      std::size_t first = blockOf(place.word.line());
      if (first < end) continue;
      while (first > end && blocks_[first - 1].sentences > 0) --first;
      for (end = first; end < blocks_.size() && blocks_[end].sentences > 0; ++end)
        leave(end, result_.sentences.misleading);
    }
    return !changed.empty();
  }

  const Source& source_;
  const Settings& settings_;
  bool suitsCards_;
  bool keepsToCard_;
  Levels levels_;
  std::span<const LayoutBlock> blocks_;
  std::vector<bool> stays_;
  std::vector<std::string> recased_;
  Tidying result_;
};

}  // namespace

SentenceCounts& SentenceCounts::operator+=(const SentenceCounts& other) {
  all += other.all;
  doubtful += other.doubtful;
  tooWide += other.tooWide;
  misleading += other.misleading;
  return *this;
}

Tidying tidy(const Source& source, const Settings& settings, KeywordCase keywords) {
  return Tidier(source, settings, keywords).run();
}

}  // namespace cobfree

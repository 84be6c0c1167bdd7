#include "member/indent/tidying.h"

#include "member/indent/respacing.h"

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

class Tidier {
 public:
  Tidier(const Source& source, const Settings& settings)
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
        result_{std::vector<std::string>(source.lines.size()),
                settings.layout.keepsMisleading ? findMisleading(source) : std::vector<MisleadingPlace>(),
                {}} {}

  Tidying run() && {
    SentenceCounts& counts = result_.sentences;
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      counts.all += blocks_[block].sentences;
      if (!blocks_[block].certain) leave(block, counts.doubtful);
    }
    for (const MisleadingPlace& place : result_.misleading) {
      for (std::size_t block = blockOf(place.lines.begin); block <= blockOf(place.lines.end - 1); ++block)
        leave(block, counts.misleading);
    }
    for (std::size_t first = 0, end = 0; first < blocks_.size(); first = end) {
      for (end = first + 1; end < blocks_.size() && isEntry(first) && continuesRecord(end);) ++end;
      place({first, end});
    }
    leaveWhatWouldMislead();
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

  /// The blocks are a record, or one of any other kind. They stay together if one of them does not fit.
  void place(Span blocks) {
    const RecordPictures pictures(source_, levels_,
                                  blocks_.subspan(blocks.begin, isEntry(blocks.begin) ? blocks.size() : 0));
    const Span lines(blocks_[blocks.begin].lines.begin, blocks_[blocks.end - 1].lines.end);
    for (const std::size_t column : pictures.columns(settings_.layout)) {
      if (fits(lines, pictures, column)) return;
    }
    for (std::size_t block = blocks.begin; block < blocks.end; ++block) leave(block, result_.sentences.tooWide);
  }

  bool fits(Span lines, const RecordPictures& pictures, std::size_t column) {
    for (std::size_t line = lines.begin; line < lines.end; ++line) {
      if (!levels_.movable[line]) continue;
      LineSpacing spacing{levels_.shifts[line], {}};
      pictures.align(line, column, spacing);
      const bool changes = spacing.shift != 0 || !spacing.gap.empty() || hasTab(source_, line);
      std::optional<std::string> text = changes ? respaced(source_, line, spacing, settings_, keepsToCard_) : "";
      if (!text) return false;
      result_.lines[line] = std::move(*text);
    }
    return true;
  }

  /// Moving its neighbours may make a sentence that stays look like a part of the IF before it, or hide that it does.
  /// Then their whole paragraph stays.
  void leaveWhatWouldMislead() {
    if (result_.changesNothing()) return;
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
  }

  const Source& source_;
  const Settings& settings_;
  bool suitsCards_;
  bool keepsToCard_;
  Levels levels_;
  std::span<const LayoutBlock> blocks_;
  std::vector<bool> stays_;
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

Tidying tidy(const Source& source, const Settings& settings) { return Tidier(source, settings).run(); }

}  // namespace cobfree

#include "layout/pictures.h"

namespace cobfree {
namespace {

/// The blanks before PIC, if the first entry of `code` has that word there. `words` is set to the number before it.
Span gapBeforePicture(std::string_view code, std::size_t& words) {
  words = 0;
  for (std::string_view rest = code; !rest.empty(); ++words) {
    const std::size_t begin = code.size() - rest.size();
    const std::size_t end = code.size() - trimLeft(rest).size();
    const std::string_view word = code.substr(end, code.find(' ', end) - end);
    if (isOneOf(word, {"PIC", "PICTURE"})) return {begin, end};
    if (word.ends_with('.') || word.find_first_of("'\"") != kNone) break;
    rest = code.substr(end + word.size());
  }
  return {};
}

}  // namespace

RecordPictures::RecordPictures(const Source& source, const Levels& levels, std::span<const LayoutBlock> entries) {
  for (const LayoutBlock& entry : entries) {
    const std::size_t index = entry.lines.begin;
    const Line& line = source.lines[index];
    std::size_t words = 0;
    const Span gap = entry.certain && levels.movable[index] ? gapBeforePicture(line.codeText(), words) : Span();
    if (gap.empty()) continue;
    const std::size_t end = line.code.begin + columnsOf(line.codeText().substr(0, gap.begin),
                                                        source.text.encoding->charset, Columns::Width);
    pictures_.push_back({index, gap, end + gap.size(),
                         static_cast<std::size_t>(static_cast<int>(end) + levels.shifts[index] + 1), words <= 2});
  }
}

std::vector<std::size_t> RecordPictures::columns(const LayoutOptions& options) const {
  if (options.keepsPictures) return {kAsTheyAre};
  if (options.pictureColumn) return {*options.pictureColumn - 1, kAsTheyAre};
  std::vector<Picture> named;
  std::ranges::copy_if(pictures_, std::back_inserter(named), &Picture::followsName);
  if (named.empty()) return {kAsTheyAre};
  const std::size_t leftmost = std::ranges::max(named, {}, &Picture::leftmost).leftmost;
  const std::size_t now = named[0].columnNow;
  // One picture right after its name shows no column.
  const bool areAligned = (named.size() > 1 || named[0].gap.size() > 1) &&
                          std::ranges::all_of(named, [&](const Picture& one) { return one.columnNow == now; });
  if (areAligned) return {std::max(now, leftmost), leftmost};
  return {leftmost, kAsTheyAre};
}

void RecordPictures::align(std::size_t line, std::size_t column, LineSpacing& spacing) const {
  const auto picture = std::ranges::lower_bound(pictures_, line, {}, &Picture::line);
  if (column == kAsTheyAre || picture == pictures_.end() || picture->line != line) return;
  const std::size_t blanks = 1 + column - std::min(column, picture->leftmost);
  if (blanks == picture->gap.size()) return;
  spacing.gap = picture->gap;
  spacing.newGap = blanks;
}

}  // namespace cobfree

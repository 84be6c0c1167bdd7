#include "member/indent/respacing.h"

#include <climits>

namespace cobfree {
namespace {

std::span<const Text::Tab> tabsOf(const Source& source, std::size_t index) {
  return {std::ranges::lower_bound(source.text.tabs, index, {}, &Text::Tab::line),
          std::ranges::upper_bound(source.text.tabs, index, {}, &Text::Tab::line)};
}

/// How many more columns the line could have before its margin, or before the limits of free form.
int columnsToSpare(const Source& source, const Line& line, const Settings& settings) {
  const Layout layout = layoutOf(line.format, source.reading);
  if (layout.margin != 0 && layout.pads) return line.padding;
  const std::size_t most = layout.margin != 0 ? layout.margin : settings.maxLine;
  const std::size_t characters = columnsOf(line.raw(), source.text.encoding->charset, Columns::Characters);
  return std::min(
      static_cast<int>(most) - static_cast<int>(characters),
      static_cast<int>(std::min<std::size_t>(settings.compiler.byteLimit(), INT_MAX)) - static_cast<int>(line.size));
}

/// Whether `text` ends past the margin of `line` if columns are counted in a way that no key has ruled out.
bool mayPassMargin(std::string_view text, const Source& source, const Line& line, const Settings& settings) {
  const std::size_t margin = layoutOf(line.format, source.reading).margin;
  return margin != 0 && settings.text.columns == Columns::Auto && source.text.storage.encoding->isUnicode() &&
         hasHighBytes(text) &&
         std::max(text.size(), columnsOf(text, source.text.encoding->charset, Columns::Host)) > margin;
}

bool wouldBeMisread(std::string_view text, const CompilerTraits& compiler) {
  return isIndicatorInColumn1(text, compiler) ||
         (compiler.dropsDollarLines && from(text, kSequenceWidth).starts_with('$'));
}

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

bool hasTab(const Source& source, std::size_t index) { return !tabsOf(source, index).empty(); }

bool isRespaceable(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  const bool hidesCode = line.overflows && !line.floatingComment && !trimLeft(line.pastMargin()).starts_with("*>");
  const auto isInLiteral = [&](const Text::Tab& tab) {
    return line.scanned && tab.offset > line.prefixSize + line.code.begin &&
           tab.offset < line.prefixSize + line.code.end && source.inLiteral(index, tab.offset - line.prefixSize);
  };
  return line.joined == 0 && !line.debugging && !line.patched && !hidesCode &&
         std::ranges::none_of(tabsOf(source, index), isInLiteral) &&
         !std::ranges::binary_search(source.text.formFeeds, index) &&
         !std::ranges::binary_search(source.text.rawBytes, index, {}, &Text::RawByte::line);
}

std::optional<std::string> respaced(const Source& source, std::size_t index, const LineSpacing& spacing,
                                    const Settings& settings, bool keepsToCard) {
  constexpr int kWidestAttachedGap = 2;
  const Line& line = source.lines[index];
  const std::string_view rest = line.slice({line.code.end, std::max(line.area.end, line.code.end)});
  const std::string_view comment = trim(rest);
  const std::string_view outside = line.pastMargin();
  const auto trailing = static_cast<int>(rest.size() - trimRight(rest).size());
  const int gap = comment.empty() ? 0 : static_cast<int>(rest.size() - trimLeft(rest).size());
  const int grown = spacing.shift + static_cast<int>(spacing.newGap) - static_cast<int>(spacing.gap.size());
  const bool crossesMargin = !comment.empty() && line.overflows;
  const int newGap = gap > kWidestAttachedGap || crossesMargin ? std::max(gap - grown, 1) : gap;
  const int blanksLeft = trailing - grown - (newGap - gap);
  const bool hasOutside = !trim(outside).empty();
  // A tag must not come to touch the last word.
  const int fewestBlanks = crossesMargin ? trailing
                           : hasOutside  ? (outside[0] == ' ' ? 0 : std::min(trailing, 1))
                                         : std::min(-columnsToSpare(source, line, settings), trailing);
  const int end = static_cast<int>(line.code.end + rest.size()) - std::min(trailing, blanksLeft);
  if (blanksLeft < fewestBlanks || (keepsToCard && end > int{kStandardMargin})) return std::nullopt;

  std::string text;
  text.reserve(line.size + static_cast<std::size_t>(std::max(grown, 0)) + line.prefixSize);
  text.append(line.prefix()).append(line.slice({0, line.area.begin}));
  const int indent = static_cast<int>(line.indent()) + spacing.shift;
  text.append(static_cast<std::size_t>(indent), ' ');
  text.append(line.codeText().substr(0, spacing.gap.begin)).append(spacing.newGap, ' ');
  text.append(line.codeText().substr(spacing.gap.end));
  if (grown > 0 && mayPassMargin(std::string_view(text).substr(line.prefixSize), source, line, settings))
    return std::nullopt;
  text.append(static_cast<std::size_t>(newGap), ' ').append(comment);
  const bool filledCard = !line.format.isFree() && trailing > 0 && line.padding == 0;
  if (hasOutside || filledCard) text.append(static_cast<std::size_t>(std::max(blanksLeft, 0)), ' ').append(outside);
  // An end-of-file mark may follow.
  if (!hasOutside && !filledCard && trailing > 0 && index + 1 == source.lines.size()) text += ' ';
  if (line.format.isFree() && wouldBeMisread(text, settings.compiler)) return std::nullopt;
  return text;
}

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

#include "member/indent/respacing.h"

#include <climits>

#include "cobol/syntax/queries.h"

namespace cobfree {
namespace {

std::span<const Text::Tab> tabsOf(const Source& source, std::size_t index) {
  return {std::ranges::lower_bound(source.text.tabs, index, {}, &Text::Tab::line),
          std::ranges::upper_bound(source.text.tabs, index, {}, &Text::Tab::line)};
}

/// Whether `text` ends past the margin of `line` if columns are counted in a way that no key has ruled out.
bool mayPassMargin(std::string_view text, const Source& source, const Line& line, const Settings& settings) {
  const std::size_t margin = layoutOf(line.format, source.reading).margin;
  return margin != 0 && settings.text.columns == Columns::Auto && source.text.storage.encoding->isUnicode() &&
         hasHighBytes(text) &&
         std::max(text.size(), columnsOf(text, source.text.encoding->charset, Columns::Host)) > margin;
}

}  // namespace

int columnsToSpare(const Source& source, const Line& line, const Settings& settings) {
  const Layout layout = layoutOf(line.format, source.reading);
  if (layout.margin != 0 && layout.pads) return line.padding;
  const std::size_t most = layout.margin != 0 ? layout.margin : settings.maxLine;
  const std::size_t characters = columnsOf(line.raw(), source.text.encoding->charset, Columns::Characters);
  return std::min(
      static_cast<int>(most) - static_cast<int>(characters),
      static_cast<int>(std::min<std::size_t>(settings.compiler.byteLimit(), INT_MAX)) - static_cast<int>(line.size));
}

bool wouldBeMisread(std::string_view text, const CompilerTraits& compiler) {
  return (isIndicatorInColumn1(text, compiler) && !text.starts_with("*>")) ||
         (compiler.dropsDollarLines && from(text, kSequenceWidth).starts_with('$'));
}

bool hasTab(const Source& source, std::size_t index) { return !tabsOf(source, index).empty(); }

bool canBeRewritten(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  const auto isInLiteral = [&](const Text::Tab& tab) {
    return line.scanned && tab.offset > line.prefixSize + line.code.begin &&
           tab.offset < line.prefixSize + line.code.end && source.inLiteral(index, tab.offset - line.prefixSize);
  };
  return !line.patched && std::ranges::none_of(tabsOf(source, index), isInLiteral) &&
         !std::ranges::binary_search(source.text.formFeeds, index) &&
         !std::ranges::binary_search(source.text.rawBytes, index, {}, &Text::RawByte::line);
}

bool isRespaceable(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  const bool hidesCode = line.overflows && !line.floatingComment && !trimLeft(line.pastMargin()).starts_with("*>");
  return line.joined == 0 && !line.debugging && !hidesCode && canBeRewritten(source, index);
}

std::optional<std::string> respaced(const Source& source, const Line& line, bool isLast, const LineSpacing& spacing,
                                    const Settings& settings, bool keepsToCard) {
  constexpr int kWidestAttachedGap = 2;
  const std::string_view rest = line.slice({line.code.end, std::max(line.area.end, line.code.end)});
  const std::string_view comment = trim(rest);
  const std::string_view outside = line.pastMargin();
  const auto trailing = static_cast<int>(rest.size() - trimRight(rest).size());
  const int gap = comment.empty() ? 0 : static_cast<int>(rest.size() - trimLeft(rest).size());
  int grown = spacing.shift;
  for (const LineSpacing::Gap& one : spacing.gaps)
    grown += static_cast<int>(one.size) - static_cast<int>(one.now.size());
  const bool crossesMargin = !comment.empty() && line.overflows;
  const int usualGap = gap > kWidestAttachedGap || crossesMargin ? std::max(gap - grown, 1) : gap;
  const int newGap = spacing.commentGap != 0 ? spacing.commentGap : usualGap;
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
  std::size_t done = 0;
  for (const LineSpacing::Gap& one : spacing.gaps) {
    text.append(line.codeText().substr(done, one.now.begin - done)).append(one.size, ' ');
    done = one.now.end;
  }
  text.append(line.codeText().substr(done));
  if (grown > 0 && mayPassMargin(std::string_view(text).substr(line.prefixSize), source, line, settings))
    return std::nullopt;
  text.append(static_cast<std::size_t>(newGap), ' ').append(comment);
  const bool filledCard = !line.format.isFree() && trailing > 0 && line.padding == 0;
  if (hasOutside || filledCard) text.append(static_cast<std::size_t>(std::max(blanksLeft, 0)), ' ').append(outside);
  // An end-of-file mark may follow.
  if (!hasOutside && !filledCard && trailing > 0 && isLast) text += ' ';
  if (line.format.isFree() && wouldBeMisread(text, settings.compiler)) return std::nullopt;
  return text;
}

std::vector<std::string> recasedLines(const Source& source, KeywordCase wanted) {
  std::vector<std::string> lines(source.lines.size());
  if (wanted == KeywordCase::Keep) return lines;
  const std::vector<bool> keywords = keywordsOf(source);
  const std::span<const Token> tokens = source.tokens();
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    const Line& line = source.lines[token.line()];
    if (!keywords[at] || line.kind != LineKind::Code || token.end().offset > line.code.size()) continue;
    const std::string_view word = token.textIn(line.codeText());
    const auto isWrong = [&](char c) { return isLetter(c) && isLower(c) != (wanted == KeywordCase::Lower); };
    std::string& text = lines[token.line()];
    if (std::ranges::none_of(word, isWrong) || (text.empty() && !canBeRewritten(source, token.line()))) continue;
    if (text.empty()) text.append(line.prefix()).append(line.raw());
    for (char& c : std::span(text).subspan(line.prefixSize + line.code.begin + token.offset(), word.size()))
      c = isWrong(c) ? static_cast<char>(c ^ ('a' - 'A')) : c;
  }
  return lines;
}

KeywordCase keywordCaseOf(const Source& source) {
  std::ptrdiff_t lean = 0;
  for (const Token& token : source.tokens()) {
    if (vocabulary().reserved[indexOf(token.symbol())]) lean += source.textOf(token).back() >= 'a' ? 1 : -1;
  }
  return lean > 0 ? KeywordCase::Lower : KeywordCase::Upper;
}

}  // namespace cobfree

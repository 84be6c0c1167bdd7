#include "cobol/syntax/tokens.h"

#include "cobol/lines/margins.h"

namespace cobfree {

Tokens::Tokens(const SourceLines& source, const Passage& passage)
    : passage_(passage), nextLine_(passage.firstLine), lexer_(source.text.encoding->charset) {}

std::string_view Tokens::textOfLine(const SourceLines& source, std::size_t index) const {
  const Line& line = source.lines[index];
  if (index != passage_.widenedLine) [[likely]]
    return source.logicalText(line);
  return trimLeft(line.slice(
      {line.floatingDebugging ? line.code.begin : line.area.begin, line.area.end + rightField(line).size()}));
}

bool Tokens::extend(const SourceLines& source) {
  const std::size_t before = all.size();
  for (const std::size_t end = std::min(passage_.endLine, source.lines.size()); nextLine_ < end && all.size() == before;
       ++nextLine_) {
    const Line& line = source.lines[nextLine_];
    const auto index = static_cast<std::uint32_t>(nextLine_);
    const bool widened = nextLine_ == passage_.widenedLine;
    if (line.kind == LineKind::Code || widened) {
      const std::string_view text = textOfLine(source, index).substr(0, Token::kLongestLine);
      lexer_.cut(
          {.text = text, .line = index, .debugging = line.debugging, .readable = widened ? 0 : source.bytesAfter(line)},
          all);
    } else if (isDirectiveLine(line)) {
      all.emplace_back(Symbol::Directive, Position{index, 0},
                       std::min(source.logicalText(line).size(), Token::kLongestLine));
    }
  }
  return all.size() > before;
}

std::size_t sentenceStartBefore(const SourceLines& source, std::size_t index) {
  constexpr std::size_t kLongestStatement = 100;
  const auto endsSentence = [&](const Line& line) {
    return line.kind == LineKind::Code && source.logicalText(line).ends_with('.');
  };
  std::size_t first = index;
  while (first > 0 && index - first < kLongestStatement && !endsSentence(source.lines[first - 1])) --first;
  return first;
}

}  // namespace cobfree

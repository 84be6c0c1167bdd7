#include "member/indent/keywords.h"

#include "cobol/syntax/references.h"
#include "member/indent/respacing.h"

namespace cobfree {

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
    std::string cased = upperCase(word);
    for (char& c : cased) c = wanted == KeywordCase::Lower && isLetter(c) ? static_cast<char>(c - 'A' + 'a') : c;
    if (cased == word || !canBeRewritten(source, token.line())) continue;
    std::string& text = lines[token.line()];
    if (text.empty()) text.append(line.prefix()).append(line.raw());
    text.replace(line.prefixSize + line.code.begin + token.offset(), token.size(), cased);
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

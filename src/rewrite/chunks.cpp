#include "rewrite/chunks.h"

#include "format/separators.h"

namespace cobfree {

std::vector<Span> chunksOf(std::string_view text, bool embedded) {
  std::vector<Span> chunks;
  WordReader words(text, embedded);
  std::size_t end = 0;
  while (const std::optional<TextWord> word = words.next()) {
    const bool apart = word->offset > 0 && text[word->offset - 1] == ' ' && !word->text.starts_with('$') &&
                       !word->text.starts_with(">>") && word->kind != TextWord::Kind::EmbeddedComment &&
                       !(isToldByComma(word->text) && contains(text.substr(end, word->offset - end), ',')) &&
                       !(embedded && word->text.starts_with('*'));
    end = word->offset + word->text.size();
    if (chunks.empty()) {
      chunks.emplace_back(0, text.size());
    } else if (apart) {
      chunks.back() = {chunks.back().begin, trimRight(text.substr(0, word->offset)).size()};
      chunks.emplace_back(word->offset, text.size());
    }
  }
  if (chunks.empty()) chunks.emplace_back(0, text.size());
  return chunks;
}

std::vector<TextWord> literalsOf(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  std::vector<TextWord> literals;
  WordReader words(source.logicalText(line), line.embedded);
  while (std::optional<TextWord> word = words.next()) {
    word->line = index;
    if (word->isLiteral()) literals.push_back(*word);
  }
  return literals;
}

std::size_t commentCut(std::string_view comment, std::size_t fitting) {
  if (fitting >= comment.size()) return comment.size();
  const std::size_t space = comment.rfind(' ', fitting);
  return space != kNone && 2 * space > fitting && !trim(comment.substr(0, space)).empty() ? space : fitting;
}

}  // namespace cobfree

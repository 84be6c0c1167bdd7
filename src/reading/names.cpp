#include "reading/names.h"

#include "format/words.h"

namespace cobfree {

bool Names::isReservedOrDeclared(std::string_view word) {
  if (word.empty() || allDigits(word)) return false;
  if (isReserved(word)) return true;
  if (!declared_) {
    declared_.emplace();
    for (const Line& line : source_.lines) {
      if (line.kind != LineKind::Code) continue;
      const std::string_view text = source_.logicalText(line);
      const std::string_view first = leadingWord(text);
      if (first.size() <= 2) {
        if (isLevelNumber(first) || isHeaderWord(first))
          declared_->insert(leadingWord(trimLeft(text.substr(first.size()))));
      } else if (line.indent() < kAreaAWidth) {
        declared_->insert(first);
      }
    }
  }
  return declared_->contains(word);
}

std::size_t Names::uses(std::string_view word) {
  if (!uses_) {
    uses_.emplace();
    WordStream words(source_);
    while (const std::optional<TextWord> one = words.next()) {
      if (one->kind == TextWord::Kind::Word) ++(*uses_)[one->text];
    }
  }
  const auto found = uses_->find(word);
  return found == uses_->end() ? 0 : found->second;
}

bool hasShapeOfId(std::string_view text) {
  return text.size() >= 3 && text.back() != '.' && std::ranges::any_of(text, isDigit) &&
         std::ranges::all_of(text, [](char c) { return isAlphanumeric(c) || contains("-_./#@$*", c); });
}

}  // namespace cobfree

#include "reading/names.h"

#include "grammar/vocabulary.h"

namespace cobfree {

bool Names::knows(std::string_view word, std::size_t times) {
  if (word.empty() || allDigits(word)) return false;
  const WordHash hash = hashOf(word);
  if (isKeyword(word) || vocabulary().symbolOf(hash) != Symbol::Name) return true;
  if (!uses_) {
    uses_.emplace();
    for (const Token& token : source_.tokensSoFar()) {
      if (token.is(Symbol::Name) && token.zone() == Zone::Code) uses_->push_back(hashOf(source_.textOf(token)));
    }
  }
  // Few members ask more than a few times, and sorting costs as much as that many searches.
  constexpr std::size_t kFewQuestions = 64;
  if (++questions_ == kFewQuestions) std::ranges::sort(*uses_);
  const std::ptrdiff_t count = questions_ < kFewQuestions
                                   ? std::ranges::count(*uses_, hash)
                                   : std::ranges::upper_bound(*uses_, hash) - std::ranges::lower_bound(*uses_, hash);
  return static_cast<std::size_t>(count) > times;
}

bool hasShapeOfId(std::string_view text) {
  return text.size() >= 3 && text.back() != '.' && std::ranges::any_of(text, isDigit) &&
         std::ranges::all_of(text, [](char c) { return isAlphanumeric(c) || contains("-_./#@$*", c); });
}

std::string cited(const Source& source, std::string_view text) {
  return fmt::format("`{}`", printable(forDisplay(text.substr(0, 60), *source.text.encoding)));
}

}  // namespace cobfree

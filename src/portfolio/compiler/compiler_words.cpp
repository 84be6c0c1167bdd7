#include <fmt/ranges.h>

#include <charconv>

#include "portfolio/compiler/cross_check.h"

namespace cobfree {
namespace {

/// Takes a literal off `line`, and returns it between double quotes, with no quote doubled.
std::string takeLiteral(std::string_view& line) {
  std::string literal = "\"";
  std::size_t at = 1;
  for (; at < line.size(); ++at) {
    if (line[at] == line[0] && (++at == line.size() || line[at] != line[0])) break;
    literal += line[at];
  }
  line = from(line, at);
  return literal + '"';
}

struct PlacedWord {
  std::string text;
  std::string_view file;
  std::uint32_t line = 0;
};

/// `#line 12 "BOOK"`
void followLineMark(std::string_view mark, PlacedWord& place) {
  takeField(mark);
  const std::string_view number = takeField(mark);
  std::from_chars(number.data(), number.data() + number.size(), place.line);
  takeUntil(mark, '"');
  place.file = mark.substr(0, mark.rfind('"'));
}

std::vector<PlacedWord> preprocessedWords(std::string_view text) {
  std::vector<PlacedWord> words;
  bool continued = false;
  for (PlacedWord place; !text.empty();) {
    std::string_view line = takeLine(text);
    if (line.starts_with("#line ")) followLineMark(line, place);
    if (line.starts_with("#line ") || line.starts_with("#area_a")) continue;
    for (line = trimLeft(line); !line.empty(); line = trimLeft(line)) {
      if (!isQuote(line.front())) {
        const std::size_t size = std::max<std::size_t>(1, std::min(line.find_first_of(" \"'()&"), line.size()));
        words.emplace_back(place).text = upperCase(line.substr(0, size));
        line.remove_prefix(size);
        continue;
      }
      const std::string literal = takeLiteral(line);
      const bool concatenated =
          words.size() > 1 && words.back().text == "&" && words[words.size() - 2].text.starts_with('"');
      if (concatenated) words.pop_back();
      if (concatenated || (continued && words.back().text.starts_with('"'))) {
        words.back().text.pop_back();
        words.back().text.append(literal, 1);
      } else {
        words.emplace_back(place).text = literal;
      }
      continued = trim(line) == "-";
      if (continued) line = {};
    }
    ++place.line;
  }
  return words;
}

/// A comma or semicolon after a word is a blank, unless it parts an argument from a sign or a parenthesis.
std::vector<PlacedWord> withoutSeparators(std::vector<PlacedWord> words) {
  std::vector<PlacedWord> kept;
  int depth = 0;
  bool separated = false;
  for (PlacedWord& placed : words) {
    std::string& word = placed.text;
    const std::size_t size = word.starts_with('"') ? word.size() : word.find_last_not_of(",;") + 1;
    if (size > 0 && std::exchange(separated, false) && depth > 0 && contains("+-(", word[0]))
      kept.emplace_back(placed).text = ",";
    separated = separated || size < word.size();
    word.resize(size);
    depth = word == "(" ? depth + 1 : word == ")" ? std::max(depth - 1, 0) : depth;
    if (size > 0) kept.push_back(std::move(placed));
  }
  return kept;
}

std::string citedWords(const std::vector<std::string>& words) {
  if (words.empty()) return "the end";
  return fmt::format("`{}`", printable(fmt::to_string(fmt::join(words, " ")).substr(0, 100)));
}

}  // namespace

std::string WordsDifference::text() const { return fmt::format("{} became {}", citedWords(before), citedWords(after)); }

std::optional<WordsDifference> differenceInWords(std::string_view original, std::string_view converted) {
  constexpr std::ptrdiff_t kFew = 4;
  const std::vector<PlacedWord> before = withoutSeparators(preprocessedWords(original));
  const std::vector<PlacedWord> after = withoutSeparators(preprocessedWords(converted));
  const auto [one, other] = std::ranges::mismatch(before, after, {}, &PlacedWord::text, &PlacedWord::text);
  if (one == before.end() && other == after.end()) return std::nullopt;
  const PlacedWord place = one != before.end() ? *one : before.empty() ? PlacedWord() : before.back();
  WordsDifference difference{{}, {}, std::string(place.file), place.line};
  std::ranges::transform(one, std::ranges::next(one, kFew, before.end()), std::back_inserter(difference.before),
                         &PlacedWord::text);
  std::ranges::transform(other, std::ranges::next(other, kFew, after.end()), std::back_inserter(difference.after),
                         &PlacedWord::text);
  return difference;
}

}  // namespace cobfree

#include "lexer/shapes.h"

namespace cobfree {

std::size_t tagSize(std::string_view text, std::size_t at) {
  constexpr std::string_view kOpening = ":|{[%<(\"'";
  constexpr std::string_view kClosing = ":|}]%>)\"'";
  constexpr std::size_t kFirstAmbiguous = 5;
  const auto kind = static_cast<std::size_t>(std::ranges::find(kOpening, text[at]) - kOpening.begin());
  if (kind == kOpening.size()) return 0;
  if (text.substr(at).starts_with("<<")) {
    const std::size_t inner = leadingWord(text.substr(at + 2)).size();
    return inner > 0 && text.substr(at + 2 + inner).starts_with(">>") ? inner + 4 : 0;
  }
  const std::size_t end = at + 1 + leadingWord(text.substr(at + 1)).size();
  if (end == at + 1 || end == text.size() || text[end] != kClosing[kind]) return 0;
  // These signs have other uses, so they must be joined to the rest of a name.
  const std::string_view after = text.substr(end + 1);
  const bool joined = (at > 1 && text[at - 1] == '-' && isAlphanumeric(text[at - 2])) ||
                      (after.size() > 1 && after[0] == '-' && isLetter(after[1])) ||
                      (text[at] == '(' && leadingWord(after).size() == 1 && isLetter(after[0]));
  return kind < kFirstAmbiguous || joined ? end + 1 - at : 0;
}

std::size_t numberSize(std::string_view text) {
  const auto digitAt = [&](std::size_t at) { return at < text.size() && isDigit(text[at]); };
  std::size_t size = 0;
  while (digitAt(size) || (digitAt(size + 1) && (text[size] == '.' || text[size] == ','))) ++size;
  if (size == text.size() || upper(text[size]) != 'E') return size;
  std::size_t end = size + (digitAt(size + 2) && contains("+-", text[size + 1]) ? 2 : 1);
  if (!digitAt(end)) return size;
  while (digitAt(end)) ++end;
  return end;
}

std::pair<Symbol, std::size_t> signOf(char first, char second) {
  using enum Symbol;
  static constexpr auto kSingles = [] {
    std::array<Symbol, 256> table{};
    constexpr std::array kSymbols{Period, Group, Close, Comma,   Plus,      Minus, Times,    Divided,
                                  Caret,  Equal, Less,  Greater, Ampersand, Colon, Semicolon};
    for (std::size_t at = 0; const char sign : std::string_view(".(),+-*/^=<>&:;"))
      table.at(byteOf(sign)) = kSymbols.at(at++);
    return table;
  }();
  if (first == second && contains("*:=", first)) return {first == '*' ? Power : first == ':' ? Colons : Delimiter, 2};
  if (first == '<' && (second == '=' || second == '>')) return {second == '=' ? NotGreater : Unequal, 2};
  if (first == '>' && second == '=') return {NotLess, 2};
  return {kSingles[byteOf(first)], 1};
}

std::size_t blankCountSize(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && (text[size] == ' ' || isDigit(text[size]))) ++size;
  return text.substr(size).starts_with(')') ? size : 0;
}

bool isPicture(std::string_view text) {
  bool counting = false;
  for (const char c : text) {
    if (c == '(' || c == ')') {
      if (counting != (c == ')')) return false;
      counting = !counting;
    } else if (!counting && c >= '2' && c <= '8') {
      return false;
    }
  }
  return !text.empty() && !counting;
}

}  // namespace cobfree

#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

// COBOL's own character set is ASCII in every encoding that cobfree works in, so nothing here asks a locale.
namespace cobfree {

constexpr std::size_t kNone = std::string_view::npos;

constexpr unsigned char byteOf(char c) { return static_cast<unsigned char>(c); }

// Function objects, so that they are inlined when they are passed to an algorithm.
inline constexpr auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
inline constexpr auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
inline constexpr auto isLetter = [](char c) { return isLower(c) || (c >= 'A' && c <= 'Z'); };
inline constexpr auto isAlphanumeric = [](char c) { return isLetter(c) || isDigit(c); };
inline constexpr auto isQuote = [](char c) { return c == '"' || c == '\''; };
inline constexpr auto isHigh = [](char c) { return byteOf(c) >= 0x80; };
inline constexpr auto continuesUtf8 = [](char c) { return (byteOf(c) & 0xC0) == 0x80; };
inline constexpr std::array<bool, 256> kWordCharacters = [] {
  std::array<bool, 256> table{};
  for (std::size_t byte = 0; byte < table.size(); ++byte) {
    const auto c = static_cast<char>(byte);
    table.at(byte) = isAlphanumeric(c) || c == '-' || c == '_' || isHigh(c);
  }
  return table;
}();
inline constexpr auto isWordCharacter = [](char c) { return kWordCharacters.at(byteOf(c)); };
inline constexpr auto upper = [](char c) { return isLower(c) ? static_cast<char>(c - 'a' + 'A') : c; };

constexpr bool contains(std::string_view text, char c) {
  constexpr std::size_t kWorthACall = 12;
  return text.size() < kWorthACall ? std::ranges::count(text, c) > 0 : text.find(c) != kNone;
}
constexpr bool contains(std::string_view text, std::string_view part) { return text.find(part) != kNone; }
constexpr bool allDigits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, isDigit); }

/// `text` from `offset` on; empty if it is shorter.
constexpr std::string_view from(std::string_view text, std::size_t offset) {
  return text.substr(std::min(offset, text.size()));
}

constexpr std::string_view trimLeft(std::string_view text) {
  while (!text.empty() && text.front() == ' ') text.remove_prefix(1);
  return text;
}

constexpr std::string_view trimRight(std::string_view text) {
  while (!text.empty() && text.back() == ' ') text.remove_suffix(1);
  return text;
}

constexpr std::string_view trim(std::string_view text) { return trimRight(trimLeft(text)); }

constexpr bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  return a.size() == b.size() && std::ranges::equal(a, b, {}, upper, upper);
}

constexpr bool startsIgnoringCase(std::string_view text, std::string_view prefix) {
  return text.size() >= prefix.size() &&
         std::ranges::equal(prefix, std::string_view(text.data(), prefix.size()), {}, upper, upper);
}

constexpr std::size_t findIgnoringCase(std::string_view text, std::string_view part, std::size_t start = 0) {
  for (std::size_t at = start; at + part.size() <= text.size(); ++at) {
    if (startsIgnoringCase(text.substr(at), part)) return at;
  }
  return kNone;
}

template <typename Words = std::initializer_list<std::string_view>>
constexpr bool isOneOf(std::string_view word, const Words& words) {
  return std::ranges::any_of(words, [&](std::string_view other) { return equalsIgnoringCase(word, other); });
}

/// The COBOL word that `text` starts with; empty if there is none.
constexpr std::string_view leadingWord(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && isWordCharacter(text[size])) ++size;
  return text.substr(0, size);
}

/// The COBOL word that `text` ends with; empty if there is none.
constexpr std::string_view trailingWord(std::string_view text) {
  std::size_t begin = text.size();
  while (begin > 0 && isWordCharacter(text[begin - 1])) --begin;
  return text.substr(begin);
}

/// Removes and returns the next run of non-blank characters.
constexpr std::string_view takeField(std::string_view& text) {
  text = trimLeft(text);
  const std::string_view field = text.substr(0, text.find(' '));
  text.remove_prefix(field.size());
  return field;
}

/// Removes and returns the text up to `separator`, and removes the separator too.
constexpr std::string_view takeUntil(std::string_view& text, char separator) {
  const std::string_view part(text.data(), std::min(text.find(separator), text.size()));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

/// Removes and returns the next line, without its LF or CRLF.
constexpr std::string_view takeLine(std::string_view& text) {
  std::string_view line = takeUntil(text, '\n');
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

inline std::string upperCase(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), upper);
  return result;
}

}  // namespace cobfree

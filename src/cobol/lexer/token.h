#pragma once

#include <compare>
#include <string>
#include <string_view>

#include "cobol/grammar/symbols.h"

namespace cobfree {

/// What kind of text a token stands in. Outside `Code` the words are the standard's text words, which only a blank or a
/// separator ends, since that is how the preprocessor and the precompilers match them.
enum class Zone : std::uint8_t {
  Code,
  Manipulation,  ///< A COPY or REPLACE statement.
  PseudoText,    ///< Between the `==` of an operand of these.
  Replacement,   ///< The same after BY.
  Embedded,      ///< An EXEC block, from the name of its language to its END-EXEC.
};

/// A byte of a logical line.
struct Position {
  std::uint32_t line = 0;  ///< The physical line that starts the logical line.
  std::uint32_t offset = 0;

  auto operator<=>(const Position&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// It has twelve bytes, since a long member has millions. The limits of a member keep its fields in range.
struct [[gnu::packed, gnu::aligned(4)]] Token {
  static constexpr std::size_t kLongestLine = (std::size_t{1} << 28) - 1;

  Token() = default;
  Token(Symbol symbol, Position begin, std::size_t size, Zone zone = Zone::Code, bool inParentheses = false)
      : place_(indexOf(symbol) | std::uint64_t{begin.line} << kLineShift | std::uint64_t{begin.offset} << kOffsetShift),
        extent_(static_cast<std::uint32_t>(size << 4U) | static_cast<std::uint32_t>(zone) << 1U |
                (inParentheses ? 1U : 0U)) {}

  [[nodiscard]] Symbol symbol() const { return static_cast<Symbol>(place_ % kMostSymbols); }
  [[nodiscard]] std::uint32_t line() const { return place_ >> kLineShift & 0xFFFFFFU; }
  [[nodiscard]] std::uint32_t offset() const { return static_cast<std::uint32_t>(place_ >> kOffsetShift); }
  [[nodiscard]] std::uint32_t size() const { return extent_ >> 4U; }
  [[nodiscard]] Zone zone() const { return static_cast<Zone>(extent_ >> 1U & 7U); }
  [[nodiscard]] bool inParentheses() const { return (extent_ & 1U) != 0; }

  [[nodiscard]] Position begin() const { return {line(), offset()}; }
  [[nodiscard]] Position end() const { return {line(), offset() + size()}; }
  /// `line` is the text that it was cut from.
  [[nodiscard]] std::string_view textIn(std::string_view line) const { return line.substr(offset(), size()); }

  [[nodiscard]] bool is(Symbol other) const { return symbol() == other; }
  [[nodiscard]] bool isLiteral() const { return is(Symbol::Literal) || is(Symbol::OpenLiteral); }
  /// A comma or semicolon that stands for a blank.
  [[nodiscard]] bool isSeparator() const {
    return (is(Symbol::Comma) || is(Symbol::Semicolon)) && zone() != Zone::Embedded;
  }
  [[nodiscard]] bool opensLine() const { return offset() == 0; }
  [[nodiscard]] bool touches(const Token& next) const { return end() == next.begin(); }

 private:
  static constexpr unsigned kLineShift = 10;
  static constexpr unsigned kOffsetShift = kLineShift + 24;
  static_assert(kMostSymbols == 1U << kLineShift);

  std::uint64_t place_ = 0;
  std::uint32_t extent_ = 0;
};

/// The text of a literal, taken apart.
struct Literal {
  explicit Literal(std::string_view text)
      : prefix(leadingWord(text)), quote(text[prefix.size()]), rest(text.substr(prefix.size() + 1)) {}

  [[nodiscard]] bool isHexadecimal() const { return prefix.find_first_of("XxHh") != kNone; }
  /// What stands between the quotes, with doubled quotes made single.
  [[nodiscard]] std::string value() const {
    std::string result;
    for (std::size_t at = 0; at < rest.size() && !(rest[at] == quote && ++at == rest.size()); ++at) result += rest[at];
    return result;
  }

  std::string_view prefix;  ///< The letters before its quote, such as `X`.
  char quote;
  std::string_view rest;
};

}  // namespace cobfree

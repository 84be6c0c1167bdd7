#include "format/highlights.h"

#include <functional>

#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

/// Eight bytes of a bitmap hold so many bits from any bit on.
constexpr std::size_t kWindow = 56;

std::uint64_t windowAt(const Bytes& bitmap, std::size_t bit) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, bitmap.view().data() + bit / 8, sizeof bits);
  return littleEndian(bits) >> (bit % 8);
}

/// Whether the pair of letters at `at` is part of a keyword. Each keyword is found by its rarest pair.
[[gnu::noinline]] bool isInKeyword(std::string_view line, std::size_t at) {
  const auto startsBefore = [&](std::size_t distance, std::string_view keyword) {
    return at >= distance && startsIgnoringCase(line.substr(at - distance), keyword);
  };
  switch (upper(line[at])) {
    case 'P':
      return startsBefore(2, "COPY");
    case 'X':
      return startsBefore(1, "EXEC");
    case 'E':
      return startsBefore(1, "REPLACE");
    case 'G':
      return startsBefore(4, "DEBUGGING");
    default:
      return startsBefore(0, "-ID") &&
             (startsBefore(7, "PROGRAM") || startsBefore(8, "FUNCTION") || startsBefore(5, "CLASS") ||
              startsBefore(9, "INTERFACE") || startsBefore(6, "METHOD"));
  }
}

}  // namespace

Highlights::Highlights(std::string_view text) : text_(text) {
  const std::size_t size = text.size() / 8 + 4 * sizeof(std::uint64_t);
  char* const special = special_.extend(size);
  char* const pairs = pairs_.extend(size);
  const std::size_t done = withWidestVector([=]<typename Vector>() {
    const auto store = [](char* bitmap, std::uint64_t bits) {
      bits = littleEndian(bits);
      std::memcpy(bitmap, &bits, sizeof(Vector) / 8);
    };
    Vector first;
    Vector second;
    std::size_t at = 0;
    for (; at + sizeof(Vector) < text.size(); at += sizeof(Vector)) {
      std::memcpy(&first, &text[at], sizeof(Vector));
      std::memcpy(&second, &text[at + 1], sizeof(Vector));
      const Vector quotes = (first == '"') | (first == '\'') | (first == '>') | (first == '|');
      first |= 0x20;
      second |= 0x20;
      const Vector letters = ((first == 'p') & (second == 'y')) | ((first == 'x') & (second == 'e')) |
                             ((first == 'e') & (second == 'p')) | ((first == 'g') & (second == 'g')) |
                             ((first == '-') & (second == 'i'));
      store(special + at / 8, bitsOf(quotes));
      store(pairs + at / 8, bitsOf(letters));
    }
    return at / 8;
  });
  // The last few bytes are all highlighted; a closer look does no harm.
  std::memset(special + done, 0xFF, size - done);
  std::memset(pairs + done, 0xFF, size - done);
}

Glance Highlights::glanceAt(std::string_view part) const {
  if (std::less()(part.data(), text_.data()) || !std::less()(part.data(), text_.data() + text_.size()))
    return {true, true};
  Glance glance;
  const auto begin = static_cast<std::size_t>(part.data() - text_.data());
  for (std::size_t at = begin, end = begin + part.size(); at < end; at += kWindow) {
    const std::uint64_t inside = (std::uint64_t{1} << std::min(end - at, kWindow)) - 1;
    glance.special |= (windowAt(special_, at) & inside) != 0;
    for (std::uint64_t pairs = windowAt(pairs_, at) & inside; pairs != 0; pairs &= pairs - 1) {
      glance.notable |= isInKeyword(text_, at + static_cast<std::size_t>(std::countr_zero(pairs)));
    }
  }
  return glance;
}

}  // namespace cobfree

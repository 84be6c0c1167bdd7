#pragma once

#include <array>

#include "base/text/block.h"

namespace cobfree {

/// Finds what may be in COPY, REPLACE, EXEC, DEBUGGING or a unit header, each by its rarest letters.
class KeywordLeads {
 public:
  /// The one instance. Its letters lie in memory: where GCC knows them, it builds their vectors anew for each line.
  static const KeywordLeads& get();

  /// One bit for each byte of the vector at `text`. It looks two bytes further.
  template <typename Vector>
  [[nodiscard]] std::uint32_t at(const char* text) const {
    std::array<Vector, kLetters.size()> letters;
    std::array<Vector, 3> bytes;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < letters.size(); ++i) std::memcpy(&letters[i], &rows_[i], sizeof(Vector));
#pragma GCC unroll 16
    for (std::size_t i = 0; i < bytes.size(); ++i) std::memcpy(&bytes[i], text + i, sizeof(Vector));
    const auto& [lowerCase, hyphen, d, e, g, i, l, p, x, y] = letters;
    const Vector first = bytes[0] | lowerCase;
    const Vector second = bytes[1] | lowerCase;
    const Vector third = bytes[2] | lowerCase;
    return bitsOf(((first == p) & (second == y)) | ((first == x) & (second == e)) |
                  ((first == e) & (second == p) & (third == l)) | ((first == g) & (second == g)) |
                  ((first == hyphen) & (second == i) & (third == d)));
  }

 private:
  static constexpr std::string_view kLetters = " -degilpxy";
  using Row = std::array<char, 2 * kBlockSize>;

  KeywordLeads();

  alignas(sizeof(Row)) std::array<Row, kLetters.size()> rows_{};
};

}  // namespace cobfree

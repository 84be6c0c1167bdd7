#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace cobfree {

/// A 128-bit xxHash of some content.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  [[nodiscard]] std::string text() const;
  auto operator<=>(const Digest&) const = default;  // NOLINT(modernize-use-nullptr)
};

Digest digestOf(std::string_view bytes, std::uint64_t seed = 0);

/// The same for content that comes in parts.
class Hasher {
 public:
  Hasher();
  void add(std::string_view bytes);
  [[nodiscard]] Digest digest() const;

 private:
  std::shared_ptr<void> state_;
};

}  // namespace cobfree

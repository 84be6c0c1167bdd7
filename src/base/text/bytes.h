#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace cobfree {

/// A growing buffer. Unlike std::string it does not clear what it hands out, and views of it survive a move.
class Bytes {
 public:
  Bytes() = default;
  explicit Bytes(std::string_view text) { append(text); }
  Bytes(Bytes&& other) noexcept { *this = std::move(other); }
  Bytes& operator=(Bytes&& other) noexcept {
    data_ = std::move(other.data_);
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, 0);
    return *this;
  }

  [[nodiscard]] std::string_view view() const { return {data_.get(), size_}; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] char* data() { return data_.get(); }

  void reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    auto larger = std::make_unique_for_overwrite<char[]>(capacity);
    if (size_ != 0) std::memcpy(larger.get(), data_.get(), size_);
    data_ = std::move(larger);
    capacity_ = capacity;
  }

  /// Adds `count` bytes for the caller to fill.
  char* extend(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      reserve(std::max(size_ + count, 2 * capacity_));
    }
    return data_.get() + std::exchange(size_, size_ + count);
  }

  void append(std::string_view text) {
    if (!text.empty()) std::memcpy(extend(text.size()), text.data(), text.size());
  }
  void append(std::size_t count, char c) {
    if (count != 0) std::memset(extend(count), c, count);
  }
  void append(char c) { *extend(1) = c; }
  void truncate(std::size_t size) { size_ = std::min(size, size_); }

 private:
  std::unique_ptr<char[]> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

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

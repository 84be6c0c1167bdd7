#pragma once

#include <mutex>
#include <unordered_map>

namespace cobfree {

/// Values that are worked out once. Two threads may both work one out; the first to finish counts, so `make` must give
/// the same for both. No lock is held meanwhile, and so it may ask for other values.
template <typename Key, typename Value>
class Memo {
 public:
  template <typename Make>
  const Value& get(const Key& key, Make make) {
    if (const Value* known = find(key)) return *known;
    return put(key, make());
  }

  const Value* find(const Key& key) {
    const std::scoped_lock lock(mutex_);
    const auto found = values_.find(key);
    return found == values_.end() ? nullptr : &found->second;
  }

  const Value& put(const Key& key, Value value) {
    const std::scoped_lock lock(mutex_);
    return values_.try_emplace(key, std::move(value)).first->second;
  }

 private:
  std::mutex mutex_;
  std::unordered_map<Key, Value> values_;
};

}  // namespace cobfree

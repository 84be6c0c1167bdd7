#include "portfolio/cache.h"

#include "member/member.h"
#include "portfolio/fields.h"

namespace cobfree {
namespace {

std::string firstLineOfCache(std::string_view rest) {
  return fmt::format("cobfree cache {} {}", buildIdentity(), digestOf(rest).text());
}

}  // namespace

void Cache::load() {
  if (!load_) return;
  text_ = std::exchange(load_, nullptr)();
  std::string_view rest = text_.view();
  if (const std::string_view first = takeLine(rest); first != firstLineOfCache(rest)) return;
  while (!rest.empty()) {
    FieldReader head(takeLine(rest));
    const Digest key = head.digest();
    const std::size_t size = head.number();
    entries_.emplace_hint(entries_.end(), key, Entry{.value = rest.substr(0, size), .stored = true});
    rest = from(rest, size);
  }
}

std::optional<std::string_view> Cache::find(Digest key) {
  const std::scoped_lock lock(mutex_);
  load();
  const auto found = entries_.find(key);
  if (found == entries_.end()) return std::nullopt;
  found->second.used = true;
  return found->second.value;
}

void Cache::put(Digest key, std::string value) {
  if (find(key) == value) return;
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[key] = {.value = {}, .own = std::move(value), .used = true};
  entry.value = entry.own;
}

std::optional<std::string> Cache::takeNews() {
  const std::scoped_lock lock(mutex_);
  const auto isKept = [&](const Entry& entry) { return entry.used || keepsUnused_; };
  if (std::ranges::all_of(entries_, [&](const auto& one) { return one.second.stored == isKept(one.second); }))
    return std::nullopt;
  std::string text;
  for (auto& [key, entry] : entries_) {
    entry.stored = isKept(entry);
    if (!entry.stored) continue;
    FieldWriter(text, "entry") << key << entry.value.size();
    text += entry.value;
  }
  return text.insert(0, firstLineOfCache(text) + '\n');
}

}  // namespace cobfree

#include "links/link_cache.h"

#include "member/version.h"

namespace cobfree {

std::shared_ptr<const LinksRead> LinkCache::get(const Member& member, const CopyUses& uses,
                                                const std::function<std::shared_ptr<const LinksRead>()>& read) {
  std::unique_lock lock(mutex_);
  if (load_) earlier_ = std::exchange(load_, nullptr)();
  const auto [recipe, added] = recipes_.try_emplace(member.settings);
  if (added) recipe->second = digestOf(buildIdentity() + member.settings->canonical);
  const Digest key = digestOf(fmt::format("{} {} {} {} {}", recipe->second.text(), member.stamp.value().digest.text(),
                                          member.named, uses.text(), member.path));
  if (auto kept = earlier_.extract(key)) used_.insert(std::move(kept));
  if (const auto known = used_.find(key); known != used_.end()) return known->second;
  lock.unlock();
  std::shared_ptr<const LinksRead> links = read();
  lock.lock();
  if (links) used_.emplace(key, links);
  missed_ = missed_ || links;
  return links;
}

}  // namespace cobfree

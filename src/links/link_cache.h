#pragma once

#include <mutex>

#include "links/link_graph.h"

namespace cobfree {

/// The links that were read, each by a digest of all that it depends on. Safe for several threads.
class LinkCache {
 public:
  using Entries = std::map<Digest, std::shared_ptr<const LinksRead>>;

  /// `load` gives what an earlier run kept. It is called when that is first needed.
  explicit LinkCache(std::function<Entries()> load) : load_(std::move(load)) {}

  /// `member` must have a stamp. `read` is called unless the result is known; it may return null, which is not kept.
  std::shared_ptr<const LinksRead> get(const Member& member, const CopyUses& uses,
                                       const std::function<std::shared_ptr<const LinksRead>()>& read);

  /// Those that this run used; null if they are no others than the earlier run's.
  [[nodiscard]] const Entries* news() const { return missed_ || !earlier_.empty() ? &used_ : nullptr; }

 private:
  std::function<Entries()> load_;
  std::mutex mutex_;
  std::map<const Settings*, Digest> recipes_;
  Entries earlier_;  ///< Those that have not been used yet.
  Entries used_;
  bool missed_ = false;
};

}  // namespace cobfree

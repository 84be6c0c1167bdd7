#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "base/text/bytes.h"

namespace cobfree {

/// What earlier runs have worked out, each value by a digest of all that it depends on. A cache only spares work, so
/// one that is damaged, or that another build has stored, is empty. Safe for several threads.
class Cache {
 public:
  /// `load` gives the text that an earlier run has stored. It is called when that is first needed.
  explicit Cache(std::function<Bytes()> load = [] { return Bytes(); }) : load_(std::move(load)) {}

  /// The value lives as long as the cache, unless it is replaced.
  std::optional<std::string_view> find(Digest key);
  void put(Digest key, std::string value);
  /// For a run over a part of the portfolio: what it has not asked for is stored again too.
  void keepUnused() { keepsUnused_ = true; }
  /// What has been found so far is stored again only if it is found or put once more.
  void forgetUses() {
    for (auto& [key, entry] : entries_) entry.used = false;
  }

  /// The text to store, with the values that this run has found or put; null if nothing has changed.
  std::optional<std::string> takeNews();

 private:
  struct Entry {
    std::string_view value;
    std::string own = {};  ///< The value, if it was put by this run.
    bool used = false;
    bool stored = false;
  };

  void load();

  std::function<Bytes()> load_;
  Bytes text_;
  std::mutex mutex_;
  std::map<Digest, Entry> entries_;
  bool keepsUnused_ = false;
};

}  // namespace cobfree

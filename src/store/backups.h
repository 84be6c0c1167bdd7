#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "store/attic.h"

namespace cobfree {

/// Replaces members in their own folder, and keeps their originals under `.cobfree`. Failures throw std::system_error.
class Backups {
 public:
  explicit Backups(OutputTree& tree) : tree_(tree), store_(tree, "backup") {}

  /// Replaces the file at `path`, which holds `original`, after saving that durably if `backup`.
  void replace(const std::string& path, std::string_view original, std::string_view bytes, bool backup);

  /// One time that a member was replaced, or was about to be.
  struct Replacement {
    std::string file;  ///< The backup.
    Digest result;
    std::optional<Digest> original;  ///< Release 1.1 did not note it.
  };
  struct History {
    std::vector<std::string> files;         ///< The backups that exist, the oldest first.
    std::vector<Replacement> replacements;  ///< In order. Release 1.0.0 noted none.
  };

  /// By the members' paths. `onUnreadable` is also told if the log cannot be read.
  [[nodiscard]] std::map<std::string, History> histories(const OnUnreadable& onUnreadable) const;

 private:
  void note(const std::string& backup, Digest original, Digest result);

  OutputTree& tree_;
  BackupStore store_;
  std::mutex mutex_;
  File log_;
};

}  // namespace cobfree

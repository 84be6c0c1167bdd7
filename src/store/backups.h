#pragma once

#include "store/output_tree.h"

namespace cobfree {

/// Replaces members in their own folder, and keeps their originals under `.cobfree`. Failures throw std::system_error.
class Backups {
 public:
  Backups(OutputTree& tree, Disk& disk) : tree_(tree), disk_(disk) {}

  /// Replaces the file at `path`, which holds `original`, after saving that durably if `backup`.
  void replace(const std::string& path, std::string_view original, std::string_view bytes, bool backup);
  /// Keeps `bytes`, which are what `path` holds, in the first free generation of `series`, unless an earlier one has
  /// them. Returns their path from the state folder.
  std::string save(std::string_view series, const std::string& path, std::string_view bytes);

  /// The files of the backups of each path, the oldest first.
  [[nodiscard]] std::map<std::string, std::vector<std::string>> list() const;
  /// For the digest of each result, and its path, the file of the backup that it last replaced. Release 1.0.0 noted
  /// none.
  [[nodiscard]] std::map<std::string, std::map<Digest, std::string>> replacements() const;

 private:
  OutputTree& tree_;
  Disk& disk_;
  std::mutex mutex_;
  File log_;
};

}  // namespace cobfree

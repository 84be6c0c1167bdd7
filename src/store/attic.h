#pragma once

#include <string>
#include <vector>

#include "store/output_tree.h"

namespace cobfree {

/// Files that are put aside under `.cobfree`, as NAME/PATH. Another content of one path goes to NAME-2/PATH, and so on.
/// Failures throw std::system_error.
class BackupStore {
 public:
  BackupStore(OutputTree& tree, std::string_view name) : tree_(tree), name_(name) {}

  /// Durably keeps what lies at `path` in the tree, unless a generation has it already. Returns its path from the state
  /// folder. A file is copied, and anything else moved.
  std::string keep(const std::string& path);
  /// The same for `bytes`, which that file holds.
  std::string keep(const std::string& path, std::string_view bytes);

  /// The folders of the generations that exist, from the state folder, the oldest first.
  [[nodiscard]] std::vector<std::string> generations() const;

 private:
  [[nodiscard]] std::string nameOf(unsigned generation) const;
  /// `put` is given the path in the tree of the file to make, unless one has `digest`.
  std::string keepWith(const std::string& path, std::optional<Digest> digest,
                       const std::function<void(const std::string&)>& put);
  std::string keepCopy(const std::string& path, Digest digest, NewFile copy);

  OutputTree& tree_;
  std::string_view name_;
};

/// The store for what `--force` overwrites.
constexpr std::string_view kOverwritten = "overwritten";

/// Keeps what lies at `path` there, and says so.
Diagnostic keepOverwritten(OutputTree& tree, const std::string& path);

}  // namespace cobfree

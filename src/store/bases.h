#pragma once

#include <mutex>
#include <set>

#include "store/output_tree.h"

namespace cobfree {

/// The texts that a ledger names, as plain files under `.cobfree/bases`. Each lies in a folder that lets in whom the
/// member's does. Safe for several threads. Failures throw std::system_error.
class Bases {
 public:
  explicit Bases(OutputTree& tree) : tree_(tree) {}

  [[nodiscard]] bool has(std::string_view path, Digest digest);
  /// Null if it is not there, or is not whole.
  [[nodiscard]] std::optional<Bytes> read(std::string_view path, Digest digest) const;
  void add(std::string_view path, Digest digest, std::string_view bytes, unsigned mode);
  /// A name, from the state folder, for a file that is on its way to `path`.
  std::string stagingFor(std::string_view path);

  /// Removes all files but those that `forEachNeeded` names to its argument.
  using Need = std::function<void(std::string_view path, Digest digest)>;
  void sweep(const std::function<void(const Need&)>& forEachNeeded);

 private:
  /// To be called under the lock.
  std::set<std::string>& names();

  OutputTree& tree_;
  std::mutex mutex_;
  std::optional<std::set<std::string>> names_;
  std::size_t staged_ = 0;
};

}  // namespace cobfree

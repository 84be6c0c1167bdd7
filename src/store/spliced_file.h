#pragma once

#include <optional>

#include "store/staged_tree.h"

namespace cobfree {

/// Where a member stands in a file that all share.
struct Section {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// A file of a staged tree that is made of sections, most of which the earlier file has already. As long as it is the
/// same as that, nothing is written.
class SplicedFile {
 public:
  SplicedFile(OutputTree& tree, StagedTree& staged, std::string path);

  /// Whether sections of the earlier file can be used.
  [[nodiscard]] bool hasEarlier() const { return earlier_.isOpen(); }
  Section add(std::string_view bytes);
  Section reuse(Section earlier);
  /// An empty file is left out unless it is `wanted`.
  void close(bool wanted = true);

 private:
  StagedTree::Writer& writer();

  StagedTree& staged_;
  std::string path_;
  File earlier_;
  std::optional<StagedTree::Writer> writer_;
  std::size_t size_ = 0;
};

}  // namespace cobfree

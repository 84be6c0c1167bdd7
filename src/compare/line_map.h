#pragma once

#include <optional>
#include <unordered_map>

#include "compare/version.h"

namespace cobfree {

/// Where each line of one version of a member is in another. Lines count from 1.
class LineMap {
 public:
  LineMap(const Version& before, const Version& after);

  /// The line in which the text of each line starts; for a line whose text is gone, the next.
  [[nodiscard]] const std::vector<std::size_t>& targets() const { return targets_; }
  /// The first line with this sequence number: in columns 1-6 or an IBM i prefix, else after the margin.
  [[nodiscard]] std::optional<std::size_t> lineNumbered(std::string_view number) const;

 private:
  std::vector<std::size_t> targets_;
  std::unordered_map<std::string, std::size_t> numbered_;
};

}  // namespace cobfree

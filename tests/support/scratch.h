#pragma once

#include <map>
#include <string>

#include "base/system/lifetime.h"
#include "output/backups.h"
#include "output/mirror.h"
#include "portfolio/destination.h"
#include "support/examples.h"

namespace cobfree::test {

/// Path and content of each file.
using Tree = std::map<std::string, std::string>;

/// A temporary folder.
class Scratch {
 public:
  [[nodiscard]] std::string operator/(std::string_view path) const {
    return fmt::format("{}/{}", folder_.path(), path);
  }
  /// Makes `folder` hold `tree` and nothing else.
  void put(std::string_view folder, const Tree& tree) const;
  /// The files of `folder`, without `.cobfree`.
  [[nodiscard]] Tree get(std::string_view folder) const;

 private:
  ScratchFolder folder_;
};

struct RunOutcome {
  std::map<std::string, Outcome> outcomes;
  std::size_t written = 0;
  bool failed = false;
};

/// Converts `source` into `output` with `--prune`, or in place if `output` is empty.
RunOutcome runOn(const std::string& source, const std::string& output, Disk& disk, const Sets& settings = {});

}  // namespace cobfree::test

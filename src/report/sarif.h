#pragma once

#include "output/manifest.h"
#include "portfolio/walk.h"

namespace cobfree {

struct SarifFile {
  std::string path;
  Diagnostics diagnostics;
};

/// Names members as code scanning does: from the top of their repository, if they lie in one.
class RepositoryPaths {
 public:
  explicit RepositoryPaths(const Portfolio& portfolio);
  [[nodiscard]] std::string of(const Member& member) const;

 private:
  const Portfolio& portfolio_;
  std::vector<std::optional<std::string>> ways_;  ///< To each source.
};

void writeSarif(const std::vector<SarifFile>& files, const Sink& sink);

}  // namespace cobfree

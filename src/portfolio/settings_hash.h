#pragma once

#include <map>

#include "member/conversion.h"
#include "portfolio/walk.h"

namespace cobfree {

/// Digests of everything but its source and its neighbours that goes into a member's result.
class SettingsHash {
 public:
  SettingsHash(const Portfolio& portfolio, const ConversionOptions& options);

  [[nodiscard]] Digest of(const Member& member) const;
  /// Stands for the source and the settings of every member. Zero if one of them has no fingerprint.
  [[nodiscard]] Digest ofWhole(const Portfolio& portfolio) const;

 private:
  const ConversionOptions& options_;
  std::map<const Settings*, Digest> common_;
};

}  // namespace cobfree

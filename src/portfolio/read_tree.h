#pragma once

#include "portfolio/library.h"
#include "versions/version_text.h"

namespace cobfree {

/// A portfolio whose members are read as a conversion would, each with what its callers say. Safe for several threads.
class ReadTree {
 public:
  /// Throws RunError.
  ReadTree(const WalkOptions& options, Profile& profile) : ReadTree(walk(options, profile)) {}
  explicit ReadTree(Portfolio portfolio) : portfolio_(std::move(portfolio)), library_(portfolio_, options_) {}

  /// One member in memory. It stays in its place.
  struct Loaded {
    /// Throws std::system_error.
    Loaded(ReadTree& tree, const Member& member);

    NeighboursIn neighbours;
    Content content;
    VersionText text;
  };

  [[nodiscard]] const Portfolio& portfolio() const { return portfolio_; }
  Library& library() { return library_; }
  [[nodiscard]] std::size_t indexOf(const Member& member) const { return portfolio_.indexOf(member); }

 private:
  Portfolio portfolio_;
  ConversionOptions options_;
  Library library_;
};

}  // namespace cobfree

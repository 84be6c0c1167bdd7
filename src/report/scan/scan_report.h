#pragma once

#include "portfolio/inventory.h"

// The four forms of `scan`. `entries` has one entry for each member of `portfolio`.

namespace cobfree {

constexpr int kScanVersion = 1;

/// A line for each copybook that was not found: its name, `missing` or `vendor`, how many members copy it, and the
/// first.
std::string scanMissing(const Portfolio& portfolio, const std::vector<Entry>& entries);
std::string scanTable(const Portfolio& portfolio, const std::vector<Entry>& entries);
std::string scanJson(const Portfolio& portfolio, const std::vector<Entry>& entries);
std::string scanGraph(const Portfolio& portfolio, const std::vector<Entry>& entries);

/// The commented profile that fits what the scan saw.
std::string suggestProfile(const Portfolio& portfolio, const std::vector<Entry>& entries);

/// How often each name occurs.
using Census = std::map<std::string, std::size_t>;
std::vector<std::pair<std::string, std::size_t>> commonestFirst(const Census& census);

/// Where a key of the reading is to be set to one value.
struct PinnedPlaces {
  bool everywhere = false;
  std::vector<std::string> folders;  ///< All that lies directly in them.
  std::vector<std::size_t> members;
  bool endsRefusal = false;  ///< Of some member, whose text does not decide.
};

}  // namespace cobfree

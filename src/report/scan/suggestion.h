#pragma once

#include "portfolio/inventory.h"

namespace cobfree {

/// Where a key of the reading is to be set to one value.
struct PinnedPlaces {
  bool everywhere = false;
  std::vector<std::string> folders;  ///< All that lies directly in them.
  std::vector<std::size_t> members;
  bool endsRefusal = false;  ///< Of some member, whose text does not decide.
};

/// Settles the assumptions about readings, for the whole portfolio or for a folder wherever that changes the reading of
/// no other member there.
std::map<Pin, PinnedPlaces> placePins(const Portfolio& portfolio, const std::vector<Entry>& entries);

}  // namespace cobfree

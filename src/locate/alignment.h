#pragma once

#include <string_view>
#include <vector>

namespace cobfree {

/// A stretch that two texts have in common.
struct Match {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t size = 0;
};

/// The stretches of two nearly equal texts, in order. After a difference it goes on at the nearest place where a dozen
/// characters agree, so its cost is linear.
std::vector<Match> align(std::string_view from, std::string_view to);

}  // namespace cobfree

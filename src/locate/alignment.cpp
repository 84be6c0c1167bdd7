#include "locate/alignment.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace cobfree {
namespace {

std::optional<Match> nearestAgreement(std::string_view from, std::string_view to) {
  constexpr std::size_t kEnough = 12;
  for (std::size_t reach = 8;; reach *= 2) {
    std::unordered_map<std::string_view, std::size_t> starts;
    for (std::size_t at = 0; at < std::min(reach, to.size()); ++at) starts.try_emplace(to.substr(at, kEnough), at);
    std::optional<Match> best;
    for (std::size_t at = 0; at < std::min(reach, from.size()); ++at) {
      const auto found = starts.find(from.substr(at, kEnough));
      if (found != starts.end() && (!best || at + found->second < best->from + best->to)) best = {at, found->second};
    }
    if (best || reach >= std::max(from.size(), to.size())) return best;
  }
}

}  // namespace

std::vector<Match> align(std::string_view from, std::string_view to) {
  std::vector<Match> matches;
  for (Match at; at.from < from.size() && at.to < to.size();) {
    const std::string_view one = from.substr(at.from);
    const std::string_view other = to.substr(at.to);
    at.size = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
    if (at.size > 0) matches.push_back(at);
    const std::optional<Match> next = at.size > 0 ? Match{at.size, at.size} : nearestAgreement(one, other);
    if (!next) break;
    at = {at.from + next->from, at.to + next->to};
  }
  return matches;
}

}  // namespace cobfree

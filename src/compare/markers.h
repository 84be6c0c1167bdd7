#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

constexpr std::size_t kUsualMarkerSize = 7;

/// The first line of `bytes` that is a conflict marker, from 1. It is 0 if they have no more markers than `before`.
std::size_t findMarker(std::string_view bytes, std::string_view before = {});

/// The lines of both sides between one set of markers.
struct ConflictPlace {
  std::string ours = {};
  std::string theirs = {};
};

std::vector<ConflictPlace> conflictsIn(std::string_view text);

/// `bytes` with one directive in the place of each conflict. After a criss-cross merge, git's base has the conflicts of
/// two ancestors, which both sides have settled since.
std::string withoutConflicts(std::string_view bytes);

}  // namespace cobfree

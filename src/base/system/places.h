#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cobfree {

// Where a path leads. The file system decides that, not the spelling: there are links, mounts, and shares that ignore
// letter case. Nothing here throws.

/// A path as a user or another program spells it, in the form that all other functions take: with `/` between names.
std::string pathFrom(std::string_view spelled);

/// The paths that an operand stands for. A shell has expanded its wildcards, except on Windows.
std::vector<std::string> pathsMatching(const std::string& operand);

/// The paths in a list such as PATH.
std::vector<std::string> pathsInList(std::string_view list);

/// Normal too, but with its links.
std::string absolutePath(const std::string& path);

/// Absolute, and as far as it exists without links, and in the letter case that the file system has.
std::string realPath(const std::string& path);

/// From the current folder, if both have one root.
std::string relativePath(const std::string& path);

using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

/// Null if nothing is there, or it cannot be looked at.
std::optional<FileIdentity> identityOf(const std::string& path);

/// Whether both lead to one place, which need not exist yet.
bool isSamePlace(const std::string& one, const std::string& other);

/// The way from the folder `outer` down to `inner`, which is empty if they are one; null if `inner` does not lie there.
std::optional<std::string> relativePathUnder(const std::string& outer, const std::string& inner);

/// The ways from `folder` that `path` may mean, the likeliest first: as it is spelled, since a member may be a link to
/// some other place, and as the file system has it.
std::vector<std::string> relativePathsUnder(const std::string& folder, const std::string& path);

/// Whether `path`, which exists and has letters in its last name, is also found with these in the other case.
bool ignoresCase(const std::string& path);

/// The nearest folder, from `path` upwards, that has an entry `name`; null if there is none.
std::optional<std::string> folderAboveWith(const std::string& path, const std::string& name);

}  // namespace cobfree

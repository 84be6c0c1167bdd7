#pragma once

#include <string>
#include <string_view>
#include <vector>

// The files that cobfree itself, version control and snapshots leave in folders.
namespace cobfree {

constexpr std::string_view kStateFolder = ".cobfree";
/// What the name of a file starts with while it is written.
constexpr std::string_view kTemporaryPrefix = ".cobfree-tmp-";

/// Whether a walk passes over a file or folder of this name, wherever it is.
bool isNeverAMember(std::string_view name);

/// The paths, from `folder`, of the files that are left then, sorted. What cannot be read is left out.
std::vector<std::string> filesOfTree(const std::string& folder);

/// Whether `folder` belongs to CVS, RCS or SCCS. An application may have such a name too, so the content must show it.
bool isOldVersionControl(const std::string& folder);

/// Whether either holds of `path` in `folder`, or of a folder on the way there.
bool liesWhereNoWalkGoes(const std::string& folder, std::string_view path);

/// Whether `path` in `folder` is a file of a report, by its name and by how it starts. Release 1.0.0 kept no list of
/// them.
bool isReportFile(const std::string& folder, std::string_view path);

/// Whether `folder` holds a report of any release.
bool holdsReport(const std::string& folder);

}  // namespace cobfree

#pragma once

#include "portfolio/read_tree.h"

namespace cobfree {

/// The folder at which the tree of `file` starts: that of the profile, else the top of its repository; null if it has
/// neither.
std::optional<std::string> topOfTree(const std::string& file, const Profile& profile);

/// Reads the files that `options` name together with the copybooks that they need, which are not selected. Those are
/// looked for below `options.top` or, unless `isInTree`, beside the files. The rest of the tree is never opened.
std::unique_ptr<ReadTree> readWithBooks(WalkOptions options, bool isInTree, Profile& profile);

}  // namespace cobfree

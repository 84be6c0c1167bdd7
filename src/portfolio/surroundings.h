#pragma once

#include "portfolio/library.h"

namespace cobfree {

// The other files that matter to those which a user names alone.

/// The folder at which the tree of `file` starts: that of the profile, else the top of its repository; null if it has
/// neither.
std::optional<std::string> topOfTree(const std::string& file, const Profile& profile);

/// Reads the files that `options` name together with the copybooks that they need, which are not selected. Those are
/// looked for below `options.top` or, unless `isInTree`, beside the files. The rest of the tree is never opened.
std::unique_ptr<ReadTree> readWithBooks(WalkOptions options, bool isInTree, Profile& profile);

/// The files among which the callers of the named copybooks of `portfolio` may be: those of their tree, or else of
/// their folders.
std::vector<std::string> possibleCallers(const Portfolio& portfolio, const Profile& profile);

/// The neighbours of a member that is converted alone, in a tree that no run is about to change. It reads only the
/// books that it is asked about.
class BooksOnDisk : public Neighbours {
 public:
  BooksOnDisk(std::vector<std::string> folders, Profile& profile) : folders_(std::move(folders)), profile_(profile) {}

  Reply tell(Question question, std::string_view name) override;

 private:
  bool isConverted(std::string_view name);

  std::vector<std::string> folders_;
  Profile& profile_;
  std::optional<std::multimap<std::string, Member>> members_;  ///< By their keys.
};

}  // namespace cobfree

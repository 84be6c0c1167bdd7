#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/system/files.h"
#include "portfolio/cache.h"
#include "portfolio/link_graph.h"
#include "portfolio/loading.h"
#include "portfolio/own_files.h"
#include "profile/profile.h"

namespace cobfree {

struct WalkOptions {
  std::vector<std::string> sources;
  std::vector<std::string> exclude = {};
  std::vector<std::string> avoid = {};        ///< Folders that the run writes to.
  bool inPlace = false;                       ///< Links are not followed, and decks not split.
  bool fingerprints = false;                  ///< Each member is hashed, since an earlier run may have done its work.
  std::vector<std::string> copyFolders = {};  ///< `-I`
  std::vector<std::string> bystanders = {};   ///< Single files that are read as those of `-I` are.
  /// If this folder is given, a source that is a file is a member like any other. Its path starts there, as do those of
  /// several folders.
  std::optional<std::string> top = {};
  bool keepsBytes = false;  ///< The members are only checked or formatted.
};

struct Portfolio {
  struct Root {
    std::string folder;    ///< The source, or the folder of a source that is a file.
    std::string prefix;    ///< What the paths of its members start with that is not below `folder`.
    std::string name;      ///< The last name of `folder`, however that is spelled.
    bool outside = false;  ///< It is a folder of `-I`.
  };

  std::vector<Root> roots;
  std::vector<Member> members;  ///< In the order of their paths.
  std::vector<std::string> emptyFolders;
  std::map<std::string, Readers, std::less<>> privateFolders = {};  ///< Those that not everyone may enter.
  /// Why a member that was not found may exist all the same; empty if the walk saw everything.
  std::string doubt;
  Cache* linkCache = nullptr;  ///< Set where an earlier run may spare reading a member for its links.

  /// How many members are not `outside`.
  [[nodiscard]] std::size_t ownCount() const {
    return static_cast<std::size_t>(std::ranges::count(members, false, &Member::outside));
  }
  [[nodiscard]] const Member* find(std::string_view path) const;
  [[nodiscard]] std::size_t indexOf(const Member& member) const {
    return static_cast<std::size_t>(&member - members.data());
  }
};

/// The members of one path in two trees. One of them is null if its tree has none.
struct MemberPair {
  const Member* old = nullptr;
  const Member* now = nullptr;

  /// The bytes of both.
  [[nodiscard]] std::size_t size() const { return (old == nullptr ? 0 : old->size) + (now == nullptr ? 0 : now->size); }
};

/// The members of both trees, but those of `-I`, in the order of their paths. With `singlePair`, each tree has one
/// member, and the two are a pair whatever their names.
std::vector<MemberPair> pairTrees(const Portfolio& old, const Portfolio& now, bool singlePair);

/// Of `candidates`, which ascend, the first that shares the most folders with member `asker`, but not that itself.
std::optional<std::size_t> nearestTo(const Portfolio& portfolio, std::size_t asker,
                                     const std::vector<std::size_t>& candidates);

/// The settings of a file that is named alone. Overrides match it by `path`, and by its path from the profile's folder.
const Settings& settingsOfFile(Profile& profile, std::string_view path, const std::string& file);

/// Finds the members under the sources. Throws RunError if a source is not there.
Portfolio walk(const WalkOptions& options, Profile& profile);

/// Looks at each file for what changes the portfolio itself: replaces each deck by
/// its members, for which it calls `configure`, and refuses the members that a BASIS statement names.
void survey(Portfolio& portfolio, const WalkOptions& options, const std::function<void(Member&)>& configure);

}  // namespace cobfree

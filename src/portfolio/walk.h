#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/system/disk.h"
#include "portfolio/cache.h"
#include "portfolio/link_graph.h"
#include "profile/profile.h"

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

/// With `startOnly`, any file of some size counts as too large. Throws std::system_error.
Content load(const Member& member, bool startOnly = false);

/// The members of a run, by their numbers.
struct MemberSizes {
  MemberSizes(std::size_t members, std::function<std::size_t(std::size_t)> bytesOf)
      : count(members), of(std::move(bytesOf)) {}
  explicit MemberSizes(const std::vector<Member>& members)
      : MemberSizes(members.size(), [&members](std::size_t index) { return members[index].size; }) {}

  std::size_t count;
  std::function<std::size_t(std::size_t)> of;  ///< The bytes that the work on one loads.
};

/// What is left to do for a member, one member at a time.
using InOrder = std::function<void()>;
using MemberWork = std::function<InOrder(std::size_t)>;
enum class Order : std::uint8_t {
  Any,      ///< The work leaves nothing to do.
  Members,  ///< What it leaves is done in the same order for any number of threads.
};

/// The one way to run over members: in parallel, and within one bound on memory. If memory runs out all the same, the
/// member is tried again alone, and then given to `withoutMemory`, if there is one.
void forEachMember(const MemberSizes& members, const MemberWork& work, Order order = Order::Any,
                   const MemberWork& withoutMemory = {});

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

/// Leaves only the members that `list` names selected: one path a line, or separated by NULs, from the current folder
/// or from the source. Returns the paths, as members would have them, of those that do not exist.
std::vector<std::string> selectMembers(Portfolio& portfolio, std::string_view list);

}  // namespace cobfree

#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "output/output_tree.h"

namespace cobfree {

/// Files that are put aside under `.cobfree`, as NAME/PATH. Another content of one path goes to NAME-2/PATH, and so on.
/// Failures throw std::system_error.
class BackupStore {
 public:
  BackupStore(OutputTree& tree, std::string_view name) : tree_(tree), name_(name) {}

  /// Durably keeps what lies at `path` in the tree, unless a generation has it already. Returns its path from the state
  /// folder. A file is copied, and anything else moved.
  std::string keep(const std::string& path);
  /// The same for `bytes`, which that file holds.
  std::string keep(const std::string& path, std::string_view bytes);

  /// The folders of the generations that exist, from the state folder, by their numbers.
  [[nodiscard]] std::map<unsigned, std::string> generations() const;

 private:
  [[nodiscard]] std::string nameOf(unsigned generation) const;
  /// `put` is given the path in the tree of the file to make, unless one has `digest`.
  std::string keepWith(const std::string& path, std::optional<Digest> digest,
                       const std::function<void(const std::string&)>& put);
  std::string keepCopy(const std::string& path, Digest digest, NewFile copy);

  OutputTree& tree_;
  std::string_view name_;
};

/// The store for what `--force` overwrites.
constexpr std::string_view kOverwritten = "overwritten";

/// Keeps what lies at `path` there, and says so.
Diagnostic keepOverwritten(OutputTree& tree, const std::string& path);

/// Replaces members in their own folder, and keeps their originals under `.cobfree`. Failures throw std::system_error.
class Backups {
 public:
  explicit Backups(OutputTree& tree) : tree_(tree), store_(tree, "backup") {}

  /// Replaces the file at `path`, which holds `original`, after saving that durably if `backup`.
  void replace(const std::string& path, std::string_view original, std::string_view bytes, bool backup);

  /// One time that a member was replaced, or was about to be.
  struct Replacement {
    std::string file;  ///< The backup.
    Digest result;
    std::optional<Digest> original;  ///< Release 1.1 did not note it.
  };
  struct History {
    std::vector<std::string> files;         ///< The backups that exist, the oldest first.
    std::vector<Replacement> replacements;  ///< In order. Release 1.0.0 noted none.
  };

  /// By the members' paths. `onUnreadable` is also told if the log cannot be read.
  [[nodiscard]] std::map<std::string, History> histories(const OnUnreadable& onUnreadable) const;

 private:
  void note(const std::string& backup, Digest original, Digest result);

  OutputTree& tree_;
  BackupStore store_;
  std::mutex mutex_;
  File log_;
};

/// `--in-place`.
std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk);

/// Marks the members that `--in-place` will leave: those that are not selected, or lie in a folder that cannot be
/// written; and those that git decodes.
void markUnwritable(Portfolio& portfolio);

struct Restored {
  std::size_t restored = 0;
  std::size_t alreadyOriginal = 0;
  std::size_t undone = 0;                                  ///< Those of the restored that had been edited.
  std::vector<std::pair<std::string, Diagnostic>> faults;  ///< Each with the file that it is about.
};

/// Gives each member of `folder` that `--in-place` replaced the last text that a person supplied. A member that has
/// been edited since is left alone unless `force`; what it held is then kept too. So is one whose change would make a
/// COPY misread its book. Throws RunError.
Restored restoreOriginals(const std::string& folder, Profile& profile, bool force, Disk& disk);

}  // namespace cobfree

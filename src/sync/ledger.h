#pragma once

#include <memory>
#include <mutex>
#include <set>

#include "output/output_tree.h"
#include "sync/ledger_record.h"

namespace cobfree {

/// The texts that a ledger names, as plain files under `.cobfree/bases`. Each lies in a folder that lets in whom the
/// member's does. Safe for several threads. Failures throw std::system_error.
class Bases {
 public:
  explicit Bases(OutputTree& tree) : tree_(tree) {}

  [[nodiscard]] bool has(std::string_view path, Digest digest);
  /// Null if it is not there, or is not whole.
  [[nodiscard]] std::optional<Bytes> read(std::string_view path, Digest digest) const;
  void add(std::string_view path, Digest digest, std::string_view bytes, unsigned mode);
  [[nodiscard]] unsigned modeOf(std::string_view path, Digest digest) const;
  /// A name, from the state folder, for a file that is on its way to `path`.
  std::string stagingFor(std::string_view path);

  /// Removes all files but those that `forEachNeeded` names to its argument.
  using Need = std::function<void(std::string_view path, Digest digest)>;
  void sweep(const std::function<void(const Need&)>& forEachNeeded);

 private:
  /// To be called under the lock.
  std::set<std::string>& names();

  OutputTree& tree_;
  std::mutex mutex_;
  std::optional<std::set<std::string>> names_;
  std::size_t staged_ = 0;
};

/// Where a tree that people edit stands with the host. It is the only source for the nightly job, `resolve`, `status`
/// and an upload. Safe for several threads, as long as they work on different members.
///
///                    takeIn                     hold
///     (no entry) ------------->  in step  -------------->  in conflict
///          ^                     |  |  ^                        |
///          +------- forget ------+  +--+------- takeIn ---------+
///
/// A transition that comes with a new file is one step with it. The file is staged in the state folder, the new entry
/// is added to a log, and the file is renamed to its place. So after a kill, a logged entry holds just if its file is
/// no longer staged, whatever people have done to the tree since.
class Ledger {
 public:
  /// Whether `folder` has one or has lost it, or has the state that release 1.2.0 kept in its stead.
  static bool isKeptIn(const std::string& folder);
  static bool isLostIn(const std::string& folder);
  /// Null if `folder` has no ledger that names one.
  static std::optional<TreeProfile> profileIn(const std::string& folder);

  /// A tree that never had a ledger gets one of its manifest, and one that has lost it an empty one. The manifest then
  /// follows the ledger. Throws RunError.
  explicit Ledger(OutputTree& tree);

  /// Only while no other thread is at work.
  [[nodiscard]] const auto& members() const { return record_.members; }
  /// An empty one for a member that it does not know.
  [[nodiscard]] LedgerEntry entryOf(std::string_view path) const;
  /// The member that has `place` in the tree; empty if there is none.
  [[nodiscard]] std::string ownerOf(std::string_view place) const;
  Bases& bases() { return bases_; }

  /// The ledger's name for the profile that gives `settings`.
  Digest nameOf(const Settings& settings);
  /// Null if the ledger does not know the profile. With `pinned`, the member is read as `text` was. Throws RunError.
  const Settings* settingsOf(const HostText& text, bool pinned);

  // The transitions. Those with a file throw std::system_error, and then nothing has changed.

  /// The tree has taken `text` in, with `output` or as it is. That ends a conflict: its file goes if it is as cobfree
  /// wrote it, or holds `spent`.
  void takeIn(const std::string& path, const HostText& text, const NewFile* output = nullptr, Digest spent = {});
  /// The host's text waits for people, who find it in `marked`.
  void hold(const std::string& path, const Conflict& conflict, const NewFile& marked);
  /// An upload has written `cards` for the host, of the tree's `output`.
  void noteSent(const std::string& path, std::string_view cards, std::string_view output, unsigned mode);
  /// The host has the upload before those that are still `open`. `text` is what the tree would have made of it, or null
  /// if nobody can tell what the tree has taken in.
  void takeBack(const std::string& path, const std::optional<HostText>& text, std::vector<Sent> open,
                const NewFile* output = nullptr);
  /// True if the tree had another one.
  bool setProfile(const TreeProfile& profile);
  void setMayHaveMoved(const std::string& path, bool waits);
  /// People have moved the output, and perhaps the file with the markers.
  void follow(const std::string& path, const std::string& place, bool withMarkers);
  /// The host now has the member under the name that it has in the tree.
  void rename(const std::string& path, const std::string& place);
  /// Neither side has the member. With `keepsPlace`, its output goes to the same place if it comes back.
  void forget(const std::string& path, bool keepsPlace = false);

  /// Ends the run's transitions, and removes the bases that nothing needs. Throws std::system_error.
  void save();

 private:
  void load();
  void replaySteps();
  void set(const std::string& path, LedgerEntry entry);
  void take(LedgerStep step, const std::string& place, NewFile file);
  void log(const LedgerStep& step);
  void removeMarked(const Conflict& conflict, Digest spent);

  OutputTree& tree_;
  Bases bases_;
  mutable std::mutex mutex_;
  LedgerRecord record_;
  std::map<std::string, std::string, std::less<>> moved_;  ///< The paths of members, by places that are not these.
  bool changed_ = false;
  File log_;
  std::set<Digest> logged_;  ///< The profiles that the log has.
  std::map<const Settings*, Digest> names_;
  std::map<std::pair<Digest, std::string>, std::unique_ptr<Profile>> profiles_;
};

}  // namespace cobfree

#pragma once

#include <atomic>

#include "output/output_tree.h"

namespace cobfree {

struct MirrorOptions {
  bool force = false;
  bool prune = false;
  bool checkOnly = false;  ///< Nothing is written; what would be is an error.
  /// With `--files-from`, the only paths that can be gone.
  std::optional<std::vector<std::string>> listedAbsent = std::nullopt;
  bool keepsEdits = false;     ///< An edited output is no fault, as under `--merge`.
  bool onlyDelivered = false;  ///< Earlier outputs that this run does not deliver are removed.
  /// Where the output of a path lies.
  std::function<std::string(const std::string&)> placeOf = [](const std::string& path) { return path; };
};

/// `-o`: a tree that mirrors the portfolio. An output that people have edited is in the way, and is left alone.
class Mirror : public Destination {
 public:
  /// Stale outputs go first, since a new file may need the name of a folder that is gone.
  Mirror(OutputTree& tree, MirrorOptions options, const Portfolio& portfolio, const ConversionOptions& conversion);

  Recall recall(std::size_t index) override;
  void deliver(const Delivery& delivery, MemberResult& result) final;
  Closing close() final;

 protected:
  using Occupant = OutputTree::Occupant;

  /// A member's result on its way to its place.
  struct Output {
    const Member& member;
    const Delivery& delivery;
    OutputEntry entry;
    std::string place;
    Occupant occupant;

    [[nodiscard]] bool isThere() const {
      return occupant.status.kind == FileKind::Regular && occupant.digest == entry.file.digest;
    }
  };

  /// Gives the member its output, or says in `result` why not.
  virtual void receive(Output& output, MemberResult& result);
  /// Puts `file` in the place of the output, which may hold the same already.
  virtual void put(const Output& output, const NewFile& file, MemberResult& result);
  /// Is called when all members are delivered, and before the manifest is saved.
  virtual void finishMembers(Closing& /*closing*/) {}

  /// Notes the output for the manifest. `status` is of no file unless the output is the result.
  void record(std::size_t index, OutputEntry entry, const FileStatus& status);
  [[nodiscard]] bool holdsResult(const Member& member) const { return holdsResult_[portfolio_.indexOf(member)] != 0; }

  [[nodiscard]] OutputTree& tree() const { return tree_; }
  [[nodiscard]] const MirrorOptions& options() const { return options_; }
  [[nodiscard]] const Portfolio& portfolio() const { return portfolio_; }
  /// Stands for all sources and settings of the run; it may be zero.
  [[nodiscard]] Digest sources() const { return whole_; }

 private:
  /// All the records of this manifest hold together for this portfolio, if the cache has the key.
  [[nodiscard]] Digest keyOfRun() const { return digestOf(tree_.manifestDigest().text() + whole_.text()); }
  /// True if that changed the file.
  bool keepMode(const std::string& place, const Occupant& occupant, unsigned mode);
  /// For `--check`, where the output is not the result.
  void checkOutput(const Output& output, MemberResult& result) const;
  /// False, with an error, if what lies in the place of the output must stay.
  bool makeRoom(const Output& output, MemberResult& result);

  OutputTree& tree_;
  MirrorOptions options_;
  const Portfolio& portfolio_;
  SettingsHash settingsHash_;
  std::size_t entriesBefore_;
  std::mutex mutex_;
  Closing closing_;
  std::vector<std::unique_ptr<OutputEntry>> entries_;  ///< Those that differ from the last run's.
  std::vector<char> holdsResult_;                      ///< Of those, the ones whose output is the result.
  Cache& waiting_;
  Digest whole_;
  bool clashes_;  ///< Two outputs may turn out to be one file.
  bool unchanged_;
  std::atomic<bool> incomplete_ = false;
};

/// Marks the members whose output in `tree` is intact, and those whose place holds a copy of the source that cannot be
/// replaced.
void inspectOutputs(OutputTree& tree, bool force, Portfolio& portfolio);

}  // namespace cobfree

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "compare/diff.h"
#include "compare/merge.h"
#include "portfolio/library.h"

namespace cobfree {

/// All that a later run must know of a member's conversion in order to spare it.
struct Record {
  Outcome outcome;
  std::string answers;  ///< What the member asked of its neighbours and was told, as the lines of a manifest.
};

/// How a member's output compares with the last run's.
enum class Change : std::uint8_t { None, New, Changed };

/// What lies in a member's place after the run.
enum class Placement : std::uint8_t {
  Result,      ///< Or the run writes nothing.
  Kept,        ///< An edited output, to which the host has nothing to add.
  Merged,      ///< An edited output with the host's change.
  Conflict,    ///< An edited output without the host's change.
  NotWritten,  ///< Whatever was there.
  Omitted,     ///< Nothing, since `--changed-only` has no need to send it.
};
constexpr std::array<std::string_view, 6> kPlacementNames{"result",   "kept",        "merged",
                                                          "conflict", "not-written", "omitted"};
constexpr std::string_view nameOf(Placement placement) {
  return kPlacementNames.at(static_cast<std::size_t>(placement));
}

/// What a night has done with an edited output, for people to look at. The texts are in UTF-8.
struct Merging {
  std::string file;     ///< The output or, in a conflict, the file with the markers.
  std::string changes;  ///< As hunks of a diff: what came into the output or, in a conflict, what waits.
  std::vector<ConflictPlace> conflicts = {};
  Digest waiting = {};  ///< The host's text of a conflict.
};

/// How the result of an upload compares with the host's member.
enum class Sending : std::uint8_t { None, Same, Differs };

struct MemberResult {
  Outcome outcome;
  Change change = Change::None;
  bool written = false;
  Placement placement = Placement::Result;
  Sending sending = Sending::None;
  std::shared_ptr<const Merging> merging = nullptr;
  std::shared_ptr<const FileDiff> againstHost = nullptr;  ///< Set where they differ, while the member is in memory.
};

/// What is left to say when all members are done.
struct Closing {
  bool hadEarlierRun = false;
  std::vector<std::string> gone;  ///< Outputs whose source has gone since the last run.
  std::size_t pruned = 0;
  std::vector<std::pair<std::string, Diagnostic>> diagnostics;  ///< Each with the file that it is about.
};

/// A member that has been through conversion.
struct Delivery {
  std::size_t index = 0;
  const Member& member;
  const Content& content;
  const Conversion& conversion;
  std::string answers;

  [[nodiscard]] Digest sourceDigest() const {
    return content.tooLarge ? File::open(member.file).digest() : digestOf(content.bytes.view());
  }
  [[nodiscard]] std::string_view bytes() const {
    return (conversion.converted() ? conversion.bytes : content.bytes).view();
  }
  /// What a reviewer compares: the member with its result or, in an upload, the host's member with that.
  [[nodiscard]] TextChange change(const MemberResult& result) const;
};

/// What an earlier run's work on a member is worth to one who would otherwise need its text again.
struct Recall {
  bool needsText = false;
  const Record* record = nullptr;  ///< What that run found. The batch checks that the member's neighbours still agree.
  bool certain = false;            ///< They do, since nothing in the whole portfolio has changed.
  bool kept = false;               ///< People have edited the output, and it stays so.
};

/// Where results go. This one writes nothing. Calls for different members may come from several threads.
class Destination {
 public:
  virtual ~Destination() = default;

  /// Groups of members, each of which is delivered before the next is begun; empty if any order will do.
  virtual std::vector<std::vector<std::size_t>> waves(Library& /*library*/) { return {}; }
  /// It is asked only about a member that has a fingerprint.
  virtual Recall recall(std::size_t /*index*/) { return {}; }
  /// Adds to the diagnostics of `result` if that fails.
  virtual void deliver(const Delivery& /*delivery*/, MemberResult& /*result*/) {}
  virtual Closing close() { return {}; }
};

/// A destination that must be given every member.
class FullDestination : public Destination {
 public:
  Recall recall(std::size_t /*index*/) final { return {.needsText = true}; }
};

/// Sees each member while it is in memory. Calls for different members may come from several threads.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual InOrder observe(const Delivery& delivery, const MemberResult& result) = 0;
  /// As for a destination. If nobody needs the text and the records still hold, `reuse` is called in place of
  /// `observe`.
  virtual Recall recall(std::size_t /*index*/) { return {.needsText = true}; }
  virtual InOrder reuse(std::size_t /*index*/) { return {}; }
};

struct BatchResult {
  std::vector<MemberResult> members;  ///< One for each of the portfolio's, selected or not.
  Closing closing;
  std::unique_ptr<Library> library = nullptr;  ///< It refers to the run's portfolio and options.
};

/// Takes the selected members through conversion to `destination`, in parallel. Only the members in flight are in
/// memory, and a large one is in flight alone. A member that cannot be written is marked so in `portfolio`.
BatchResult runBatch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
                     const std::vector<Observer*>& observers = {}, const std::function<void()>& onMemberDone = {});

/// Digests of everything but its source and its neighbours that goes into a member's result.
class SettingsHash {
 public:
  SettingsHash(const Portfolio& portfolio, const ConversionOptions& options);

  [[nodiscard]] Digest of(const Member& member) const;
  /// Stands for the source and the settings of every member. Zero if one of them has no fingerprint.
  [[nodiscard]] Digest ofWhole(const Portfolio& portfolio) const;

 private:
  const ConversionOptions& options_;
  std::map<const Settings*, Digest> common_;
};

}  // namespace cobfree

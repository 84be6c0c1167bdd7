#pragma once

#include <map>
#include <optional>
#include <string>

#include "portfolio/fields.h"

namespace cobfree {

/// What `convert --merge` adds to the name of an output for its text with conflict markers.
constexpr std::string_view kConflictSuffix = ".conflict";

/// A text of the host, how it was read, and what was made of it.
struct HostText {
  Digest source;
  Digest result;
  Digest profile = {};    ///< One of the ledger's; zero if release 1.2.0 took the text in.
  std::string pins = {};  ///< What its reading had that is not usual, as `KEY=VALUE` lines.
  bool isCobol = true;    ///< False if the file was skipped.

  /// The manifests of some releases do not have the source.
  [[nodiscard]] bool wasConverted() const { return isCobol && source != Digest() && source != result; }
  bool operator==(const HostText&) const = default;
};

/// A change of the host that waits for people.
struct Conflict {
  HostText waiting;
  Digest output;     ///< As people had left it; zero if release 1.2.0 found the conflict.
  std::string file;  ///< The one with the markers, and what cobfree wrote there.
  Digest marked;
  std::uint32_t line = 0;  ///< Of the first place, in the output.
};

/// An upload of a member, which may or may not have reached the host. Both texts are among the bases.
struct Sent {
  Digest cards;   ///< What was written for the host.
  Digest output;  ///< What the tree had then.

  bool operator==(const Sent&) const = default;
};

/// Where the two trees stand for one member of the host.
struct LedgerEntry {
  std::string place;                             ///< Its path in the tree.
  std::optional<HostText> taken = std::nullopt;  ///< What the tree has taken in. Its result is the base.
  std::optional<Conflict> conflict = std::nullopt;
  std::vector<Sent> sent = {};  ///< Since the host last changed the member, the oldest first.
  bool mayHaveMoved = false;    ///< So it waits for people to say.

  [[nodiscard]] Digest base() const { return taken ? taken->result : Digest(); }
};

/// The profile of the last night.
struct TreeProfile {
  std::string name;               ///< Empty unless it is built in.
  std::string yaml;               ///< Empty if it is.
  std::vector<std::string> sets;  ///< `KEY=VALUE`

  bool operator==(const TreeProfile&) const = default;
};

struct LedgerRecord {
  std::optional<TreeProfile> profile;
  std::map<std::string, LedgerEntry, std::less<>> members;  ///< By their paths on the host.
  std::map<Digest, std::string> profiles;                   ///< As `Settings::portable` has them, by their digests.
};

// docs/developers/stored-files.md has the formats. What parses throws RunError, naming `file`, if the text is damaged
// or of a later version.

/// Only the profiles that are in use are written.
std::string formatLedger(const LedgerRecord& record);
LedgerRecord parseLedger(std::string_view text, const std::string& file);
/// Only the profile. That of release 1.3.0 is the one of its members, if they all have the same.
std::optional<TreeProfile> parseTreeProfile(std::string_view text);

/// A change of one entry that holds from the moment at which a staged file has gone to its place in the tree.
struct LedgerStep {
  std::string staged;  ///< From the state folder.
  Digest baseBefore;
  Digest spent;  ///< The file with markers is to go, if it holds this.
  std::string path;
  LedgerEntry entry;
};

/// Lines that stand alone, whatever a kill has left before them.
std::string formatStep(const LedgerStep& step);
std::string formatProfileLine(std::string_view profile);
/// Adds the profiles to `record`. A line that was cut short is of a step that was not taken.
std::vector<LedgerStep> parseSteps(std::string_view text, LedgerRecord& record);

/// Adds the conflicts of release 1.2.0.
void parseMergeFile(std::string_view text, const std::string& file, LedgerRecord& record);

}  // namespace cobfree

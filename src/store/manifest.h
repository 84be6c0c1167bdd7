#pragma once

#include <map>
#include <string>
#include <vector>

#include "portfolio/destination.h"

namespace cobfree {

constexpr int kManifestVersion = 1;

/// What cobfree wrote at one path, and what it takes to know that writing it again would change nothing.
struct ManifestEntry {
  Digest output;
  Digest source;
  Digest recipe;           ///< Of the program's version, the settings and the options. Zero: redo the member.
  std::uint64_t size = 0;  ///< These three stand for the output's content until someone touches it.
  std::uint64_t inode = 0;
  std::uint64_t changedAt = 0;  ///< The change time in nanoseconds, which no program can set.
  bool gone = false;            ///< An earlier run has already reported that the source is gone.
  Record record;
  std::vector<std::string> kept = {};  ///< What a report keeps of the member.
};

using Manifest = std::map<std::string, ManifestEntry, std::less<>>;

/// docs/stored-files.md has the format.
std::string formatManifest(const Manifest& manifest);
/// Throws RunError, naming `file`, if the text is damaged or of a later version.
Manifest parseManifest(std::string_view text, const std::string& file);

/// A journal lists what a run was about to write, for the case that it does not get to save its manifest.
std::string journalHeader();
std::string formatJournalLine(std::string_view path, Digest output);
std::multimap<std::string, Digest, std::less<>> parseJournal(std::string_view text);

/// Which backup `--in-place` made or found when it wrote a result.
struct Replacement {
  std::string backup;  ///< Its path from the state folder.
  Digest result;
};
std::string formatReplacement(const Replacement& replacement);
std::vector<Replacement> parseReplacements(std::string_view text);

}  // namespace cobfree

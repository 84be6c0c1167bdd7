#pragma once

#include <map>
#include <string>
#include <vector>

#include "output/replace.h"
#include "portfolio/destination.h"
#include "portfolio/fields.h"

namespace cobfree {

constexpr int kManifestVersion = 1;

/// A file as cobfree wrote it.
struct WrittenFile {
  Digest digest;
  std::uint64_t size = 0;  ///< These three stand for the content until someone touches it.
  std::uint64_t inode = 0;
  std::uint64_t changedAt = 0;  ///< The change time in nanoseconds, which no program can set.

  WrittenFile() = default;
  explicit WrittenFile(Digest content, const FileStatus& status = {})
      : digest(content), size(status.size), inode(status.inode), changedAt(status.changedAt) {}

  [[nodiscard]] bool hasStamp(const FileStatus& status) const {
    return changedAt == status.changedAt && inode == status.inode && size == status.size;
  }
};

/// What a result was made of, and so what it takes to know that making it again would change nothing.
struct Provenance {
  Digest source;
  Digest settingsHash;  ///< Of the program's version, the settings and the options. Zero: redo the member.
  Record record;
};

/// What cobfree put at one path of a folder.
struct OutputEntry {
  WrittenFile file;
  Provenance made = {};  ///< Empty for the files of a report.
  bool gone = false;     ///< An earlier run has already reported that the source is gone.
};

using Manifest = std::map<std::string, OutputEntry, std::less<>>;

/// docs/developers/stored-files.md has the format.
std::string formatManifest(const Manifest& manifest);
/// Throws RunError, naming `file`, if the text is damaged or of a later version.
Manifest parseManifest(std::string_view text, const std::string& file);

/// The lines of a manifest for a record alone, as a cache holds it.
std::string formatRecord(const Record& record);
Record parseRecord(std::string_view text);

/// A journal lists what a run was about to write, for the case that it does not get to save its manifest.
std::string journalHeader();
std::string formatJournalLine(std::string_view path, Digest output);
std::multimap<std::string, Digest, std::less<>> parseJournal(std::string_view text);

/// Whether a path from a stored file stays inside its folder.
bool staysInside(std::string_view path);

}  // namespace cobfree

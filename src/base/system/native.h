#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/system/files.h"

namespace cobfree {

// What the common files of this folder need from posix/ or windows/, beside what the other headers declare.

std::uint64_t processNumber();

/// Absolute, but only as normal as the system itself would make it.
std::string anchored(const std::string& path);

/// False if something has that name already.
bool makeNewFolder(const std::string& path);

/// Of two files that are not there yet.
bool areOneName(std::string_view one, std::string_view other);

/// `path` is absolute. Null unless something is there.
std::optional<std::string> withoutLinks(const std::string& path);

enum class Stream : std::uint8_t { Results, Messages };
/// Throws std::system_error.
void put(Stream stream, std::string_view text);
bool isTerminal(Stream stream);
/// Whether it is a terminal that knows the escape codes for colour and erasing.
bool takesEscapes(Stream stream);

/// Where the system wants temporary files.
std::string temporaryFolder();
/// Makes a folder for this user alone, whose path starts with `start`; null if it cannot.
std::optional<std::string> makePrivateFolder(const std::string& start);
/// Puts the file `mark` into `folder`. Until the result is closed or the process ends, the folder is not abandoned.
File claimFolder(const std::string& folder, std::string_view mark);
/// Whether this user had claimed it, in a process that has ended.
bool isAbandoned(const std::string& folder, std::string_view mark);

/// Ends a child process and all that it has started.
void killGroup(Handle group);

/// The common part of an interrupt: it ends the children and removes the temporary files and folders.
void clearUpForExit();

}  // namespace cobfree

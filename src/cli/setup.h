#pragma once

#include <optional>

#include "cli/commands.h"
#include "portfolio/compiler/cross_check.h"

namespace cobfree {

// What several commands make of their arguments.

/// The profile that `--profile` names, else the cobfree.yaml in or above the sources, else the default; with `--set`.
Profile loadProfile(const Arguments& arguments, const std::vector<std::string>& sources);

/// The same for a run on `tree`. If that has a ledger, its cobfree.yaml and then the ledger's profile come before the
/// default, and the values of an earlier `--set` last unless `--profile` is given.
Profile loadProfileOfTree(const Arguments& arguments, const std::vector<std::string>& sources, const std::string& tree);

/// The operands, in groups that have one profile. One that is a part of another is left out.
std::map<std::string, std::vector<std::string>> operandsByProfile(const Arguments& arguments);

/// The profile for two trees, of which either may hold the cobfree.yaml.
Profile loadProfileOfEither(const Arguments& arguments, const std::string& one, const std::string& other);

/// The cobfree.yaml in or above `source`, with `--set`; null if there is none.
std::optional<Profile> loadProfileBeside(const Arguments& arguments, const std::string& source);

/// The folder of the cobfree.yaml in or above `path`, at which the overrides start; null if there is none.
std::optional<std::string> folderOfProfileAbove(const std::string& path);

/// Those of `-I`, and then the profile's, which start at the file that names them.
std::vector<std::string> copyFoldersOf(const Arguments& arguments, const Profile& profile);

/// The line of a summary that names a profile which was found; empty for any other.
std::string profileNotice(const Arguments& arguments, const Profile& profile);

/// The lines that name the globs of `--exclude` which match no file of a folder, and the `absent` files of a list.
std::string noticeOfUnmatched(const Arguments& arguments, const Portfolio& portfolio,
                              const std::vector<std::string>& absent);

std::optional<CompilerOptions> compilerOf(const Arguments& arguments, Profile& profile);

/// Under `--quiet` only the errors.
void printDiagnostics(const Arguments& arguments, std::string_view file, const Diagnostics& diagnostics);
void printPatch(std::string_view patch);

/// The member that the one operand names, read on its own from a file or, for `-`, from standard input.
struct LoneMember {
  Member member;
  Content content;
};
LoneMember readLoneMember(const Arguments& arguments, Profile& profile);

/// Puts `bytes` in the place of `file`, with its rights, if it still holds what was `read`; or makes it. Throws
/// RunError.
void replaceNamedFile(const std::string& file, std::string_view bytes, std::optional<Digest> read);

/// All of a file, a pipe or, for `-`, standard input. Throws RunError if it is larger than a member may be.
Bytes readStream(const std::string& name);

/// Throws RunError if the options of `convert` contradict each other, or would have it write over its source.
void checkConvertArguments(const Arguments& arguments);

}  // namespace cobfree

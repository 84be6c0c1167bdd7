#include "base/system/disk.h"

#include <fmt/ranges.h>

#include "base/system/native.h"
#include "base/text/characters.h"
#include "base/text/paths.h"

namespace cobfree {
bool Disk::makeFolder(const std::string& path) {
  if (makeNewFolder(path)) return true;
  const FileKind kind = statusAt(path).kind;
  if (kind == FileKind::Folder) return false;
  throw std::system_error(std::make_error_code(std::errc::not_a_directory),
                          printable(path) + (kind == FileKind::Link ? " is a symbolic link" : ""));
}

bool Disk::makeFolders(const std::string& path) {
  std::string_view folder = path;
  while (folder.size() > 1 && folder.ends_with('/')) folder.remove_suffix(1);
  if (folder.empty() || statusAt(path, true).kind == FileKind::Folder) return false;
  makeFolders(std::string(folderOf(folder)));
  return makeFolder(path);
}

void Disk::ifOffered(std::string_view purpose, const std::function<void()>& step) {
  try {
    step();
  } catch (const std::system_error& error) {
    using enum std::errc;
    constexpr std::array kNotOffered{operation_not_permitted, no_lock_available, invalid_argument,   not_supported,
                                     function_not_supported,  permission_denied, bad_file_descriptor};
    if (std::ranges::none_of(kNotOffered, [&](std::errc one) { return error.code() == one; })) throw;
    noteLack(purpose);
  }
}

void Disk::noteLack(std::string_view purpose) {
  const std::scoped_lock guard(mutex_);
  lacks_.emplace(purpose);
}

std::optional<Diagnostic> Disk::complaint() const {
  const std::scoped_lock guard(mutex_);
  if (lacks_.empty()) return std::nullopt;
  return diagnose(Code::LimitedFileSystem, {}, fmt::to_string(fmt::join(lacks_, ", or ")));
}

void Disk::copyRights(const File& source, const File& file) {
  const FileStatus old = source.status();
  // Only a privileged user can give a file away. For the others it becomes theirs, as with an editor, in its old group.
  const bool sameOwner = setOwner(file, old.owner, old.group);
  if (!sameOwner && !setOwner(file, std::nullopt, old.group) && file.status().group != old.group)
    noteLack("keep the group of a file");
  copyAttributes(source, file);
  ifOffered("set the modes of files",
            [&] { setMode(file, old.mode & (sameOwner || old.kind == FileKind::Folder ? 07777 : 0777)); });
}

}  // namespace cobfree

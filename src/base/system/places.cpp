#include <span>

#include "base/system/native.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

/// Of a normal, absolute path; empty above the root.
std::string parentOf(const std::string& path) {
  return path.size() > 1 && path.rfind('/') == 0 ? "/" : std::string(folderOf(path));
}

}  // namespace

std::string absolutePath(const std::string& path) { return normalPath(anchored(path)); }

std::string realPath(const std::string& path) {
  // It is not made normal first, since `link/..` is the folder above the link's target.
  const std::string whole = anchored(path);
  for (std::string_view known = whole; !known.empty(); known = folderOf(known)) {
    if (const std::optional<std::string> real = withoutLinks(std::string(known)))
      return normalPath(below(*real, from(whole, known.size() + 1)));
  }
  return normalPath(whole);
}

std::string relativePath(const std::string& path) {
  const std::string wanted = below(realPath(path), "");
  std::string upwards;
  for (std::string folder = realPath("."); !folder.empty(); folder = parentOf(folder), upwards += "../") {
    if (const std::optional<std::string> way = spelledPathUnder(folder, wanted); way && isFolder(folder))
      return normalPath(upwards + *way);
  }
  return normalPath(wanted);
}

std::optional<FileIdentity> identityOf(const std::string& path) {
  try {
    const std::optional<FileStatus> status = statusOf(path, true);
    return status ? std::optional(FileIdentity(status->device, status->inode)) : std::nullopt;
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

bool isSamePlace(const std::string& one, const std::string& other) {
  for (std::string a = realPath(one), b = realPath(other); !a.empty() && !b.empty(); a = parentOf(a), b = parentOf(b)) {
    const std::optional<FileIdentity> first = identityOf(a);
    const std::optional<FileIdentity> second = identityOf(b);
    if (first || second) return first == second;
    if (!areOneName(fileNameOf(a), fileNameOf(b))) return false;
  }
  return false;
}

std::optional<std::string> relativePathUnder(const std::string& outer, const std::string& inner) {
  const std::optional<FileIdentity> wanted = identityOf(outer.empty() ? "." : outer);
  const std::string whole = realPath(inner);
  for (std::string folder = whole; wanted && !folder.empty(); folder = parentOf(folder)) {
    if (identityOf(folder) == wanted) return spelledPathUnder(folder, whole).value_or("");
  }
  return std::nullopt;
}

std::vector<std::string> relativePathsUnder(const std::string& folder, const std::string& path) {
  std::vector<std::string> ways;
  for (const std::optional<std::string>& way :
       {spelledPathUnder(absolutePath(folder), absolutePath(path)), relativePathUnder(folder, path)}) {
    if (way && !way->empty()) ways.push_back(*way);
  }
  return ways;
}

bool ignoresCase(const std::string& path) {
  std::string other = path;
  for (char& c : std::span(other).last(fileNameOf(path).size()))
    c = isLetter(c) ? static_cast<char>(c ^ ('a' - 'A')) : c;
  return identityOf(path) && identityOf(path) == identityOf(other);
}

std::optional<std::string> folderAboveWith(const std::string& path, const std::string& name) {
  for (std::string folder = realPath(path); !folder.empty(); folder = parentOf(folder)) {
    try {
      if (statusOf(below(folder, name))) return folder;
    } catch (const std::system_error&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace cobfree


#include "base/system/native.h"
#include "base/system/windows/calls.h"
#include "base/text/characters.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

bool startsWithDrive(std::string_view path) { return isAbsolute(path.substr(0, 2)) && !path.starts_with('/'); }

/// `C:` or `//server/share`, of an absolute path.
std::string_view rootOf(std::string_view path) {
  return path.substr(0, path.starts_with("//") ? path.find('/', std::min(path.find('/', 2), path.size()) + 1) : 2);
}

std::string currentFolder() {
  static const std::string folder =
      pathFrom(textFrom([](wchar_t* buffer, DWORD size) { return ::GetCurrentDirectoryW(size, buffer); }));
  return folder;
}

/// What is in `folder` under a name that `pattern` fits. FindFirstFile would also try the short 8.3 names.
std::vector<std::string> namesMatching(const std::string& folder, std::string_view pattern) {
  std::string glob;
  for (const char c : pattern == "*.*" ? "*" : pattern) glob.append(c == '[' ? "\\" : "").push_back(c);
  std::vector<std::string> names;
  try {
    for (const auto& [name, kind] : listFolder(folder.empty() ? "." : folder)) {
      if (matchesGlob(glob, name) && (!name.starts_with('.') || pattern.starts_with('.'))) names.push_back(name);
    }
  } catch (const std::system_error&) {
    return {};
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

std::string pathFrom(std::string_view spelled) {
  std::string path(spelled);
  // The command line "my folder\" ends in an escaped quote.
  if (path.ends_with('"')) path.back() = '/';
  std::ranges::replace(path, '\\', '/');
  if (path.starts_with("//./")) path[2] = '?';
  if (path.starts_with("//?/UNC/")) path.erase(2, 6);
  if (path.starts_with("//?/") && startsWithDrive(path.substr(4))) path.erase(0, 4);
  // Each drive has a current folder of its own, which C:name starts from.
  if (startsWithDrive(path) && (path.size() == 2 || path[2] != '/')) path.insert(2, "./");
  return path;
}

std::vector<std::string> pathsMatching(const std::string& operand) {
  const std::size_t wild = operand.find_first_of("*?", operand.starts_with("//?/") ? 4 : 0);
  if (wild == kNone) return {operand};
  const std::size_t start = operand.rfind('/', wild) + 1;
  const std::size_t end = std::min(operand.find('/', wild), operand.size());
  std::vector<std::string> paths;
  for (const std::string& name : namesMatching(operand.substr(0, start), operand.substr(start, end - start))) {
    for (std::string& path : pathsMatching(operand.substr(0, start) + name + operand.substr(end))) {
      if (kindAt(path) != FileKind::Unknown) paths.push_back(std::move(path));
    }
  }
  if (paths.empty()) return {operand};
  return paths;
}

std::vector<std::string> pathsInList(std::string_view list) {
  std::vector<std::string> paths;
  while (!list.empty()) {
    std::string path(takeUntil(list, ';'));
    std::erase(path, '"');
    if (!path.empty()) paths.push_back(pathFrom(path));
  }
  return paths;
}

// GetFullPathName would turn AUX.cpy into a device, and take final dots and blanks off a name.
std::string anchored(const std::string& path) {
  std::string whole = seenFrom(currentFolder(), path);
  if (path.starts_with('/') && !path.starts_with("//")) {
    whole = std::string(rootOf(currentFolder())) + path;
  } else if (startsWithDrive(path) && !isAbsolute(path)) {
    const std::wstring drive = widen(path.substr(0, 2));
    whole = below(pathFrom(textFrom([&](wchar_t* buffer, DWORD size) {
                    return ::GetFullPathNameW(drive.c_str(), size, buffer, nullptr);
                  })),
                  path.substr(2));
  }
  const std::string root(rootOf(whole));
  const std::string rest = normalPath("///" + whole.substr(root.size()));
  return rest == "/" ? root : root + rest;
}

bool areOneName(std::string_view one, std::string_view other) { return foldCase(one) == foldCase(other); }

std::optional<std::string> withoutLinks(const std::string& path) {
  try {
    const std::string real = finalPathOf(openHandle(nativePath(path), FILE_READ_ATTRIBUTES));
    return absolutePath(real.empty() ? path : pathFrom(real));
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

}  // namespace cobfree

#include "base/system/disk.h"

#include "base/system/native.h"
#include "base/system/windows/calls.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

bool isReadOnly(unsigned mode) { return (mode & 0200) == 0; }

/// Windows neither removes nor replaces a read-only file, so the attribute is off during `call`.
DWORD despiteReadOnly(const std::wstring& path, const std::function<BOOL()>& call) {
  const DWORD old = ::GetFileAttributesW(path.c_str());
  const bool guarded = old != INVALID_FILE_ATTRIBUTES && (old & FILE_ATTRIBUTE_READONLY) != 0;
  if (guarded) ::SetFileAttributesW(path.c_str(), FILE_ATTRIBUTE_NORMAL);
  const DWORD error = patiently(true, call);
  if (guarded && error != ERROR_SUCCESS) ::SetFileAttributesW(path.c_str(), old);
  return error;
}

/// The same file, with a right that it was not opened with.
File reopened(const File& file, DWORD access) {
  const std::string path = finalPathOf(file);
  if (path.empty()) throwSystemError(ERROR_NOT_SUPPORTED);
  return openHandle(widen(path), access);
}

DWORD attributesOf(const File& file) {
  FILE_BASIC_INFO info{};
  check(::GetFileInformationByHandleEx(handleOf(file), FileBasicInfo, &info, sizeof info));
  return info.FileAttributes;
}

/// Gives the attributes under `mask` the values that they have in `wanted`.
void setAttributes(const File& file, DWORD mask, DWORD wanted) {
  const DWORD old = attributesOf(file);
  if (((old ^ wanted) & mask) == 0) return;
  FILE_BASIC_INFO info{};  // Times of 0 stay as they are, and so would attributes of 0.
  info.FileAttributes = (old & ~mask) | (wanted & mask) | FILE_ATTRIBUTE_NORMAL;
  check(
      ::SetFileInformationByHandle(handleOf(reopened(file, FILE_WRITE_ATTRIBUTES)), FileBasicInfo, &info, sizeof info));
}

void copyAccessList(const File& source, const File& file) {
  PACL list = nullptr;
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  if (const DWORD error = ::GetSecurityInfo(handleOf(source), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, nullptr,
                                            nullptr, &list, nullptr, &descriptor))
    throwSystemError(error);
  const std::unique_ptr<void, decltype(&::LocalFree)> owned(descriptor, ::LocalFree);
  SECURITY_DESCRIPTOR_CONTROL control = 0;
  DWORD revision = 0;
  check(::GetSecurityDescriptorControl(descriptor, &control, &revision));
  const DWORD inheriting =
      (control & SE_DACL_PROTECTED) != 0 ? PROTECTED_DACL_SECURITY_INFORMATION : UNPROTECTED_DACL_SECURITY_INFORMATION;
  // FAT has no such lists.
  if (list == nullptr) return;
  if (const DWORD error = ::SetSecurityInfo(handleOf(reopened(file, READ_CONTROL | WRITE_DAC)), SE_FILE_OBJECT,
                                            DACL_SECURITY_INFORMATION | inheriting, nullptr, nullptr, list, nullptr))
    throwSystemError(error);
}

}  // namespace

Disk::Disk() : mask_(0) {}

bool makeNewFolder(const std::string& path) {
  if (::CreateDirectoryW(nativePath(path).c_str(), nullptr) != FALSE) return true;
  if (::GetLastError() != ERROR_ALREADY_EXISTS) throwSystemError();
  return false;
}

void Disk::duplicate(const std::string& from, const std::string& to) {
  if (::CreateHardLinkW(nativePath(to).c_str(), nativePath(from).c_str(), nullptr) == FALSE && !statusOf(to))
    copy(File::open(from), create(to, 0600));
}

File Disk::create(const std::string& path, unsigned mode) {
  return openHandle(nativePath(path), GENERIC_WRITE | FILE_READ_ATTRIBUTES, CREATE_NEW,
                    isReadOnly(mode) ? FILE_ATTRIBUTE_READONLY : FILE_ATTRIBUTE_NORMAL);
}

File Disk::openLog(const std::string& path) {
  DWORD error = 0;
  File file =
      openHandle(nativePath(path), GENERIC_READ | FILE_APPEND_DATA, OPEN_ALWAYS, FILE_FLAG_OPEN_REPARSE_POINT, error);
  // Another user's file can still be locked.
  if (!file.isOpen() && error == ERROR_ACCESS_DENIED && statusOf(path))
    file = openHandle(nativePath(path), GENERIC_READ, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT);
  if (!file.isOpen()) throwSystemError(error);
  if (file.status().kind != FileKind::Regular) throwSystemError(ERROR_CANT_ACCESS_FILE);
  return file;
}

void Disk::write(const File& file, std::string_view bytes) { writeAll(handleOf(file), bytes); }

void Disk::copy(const File& source, const File& file) {
  source.forEachPart([&](std::size_t /*offset*/, std::string_view part) { write(file, part); });
}

void Disk::sync(const File& file) { check(::FlushFileBuffers(handleOf(file))); }

// There is no such call. `rename` writes through instead.
void Disk::syncFolder(const std::string& /*path*/) {}

void Disk::close(File file) { check(::CloseHandle(std::bit_cast<HANDLE>(file.release()))); }

void Disk::rename(const std::string& from, const std::string& to) {
  const std::wstring source = nativePath(from);
  const std::wstring target = nativePath(to);
  const auto move = [&] {
    return ::MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
  };
  if (const DWORD error = areOneName(from, to) ? patiently(true, move) : despiteReadOnly(target, move))
    throwSystemError(error);
}

void Disk::remove(const std::string& path) {
  const std::wstring file = nativePath(path);
  const DWORD error = despiteReadOnly(file, [&] { return ::DeleteFileW(file.c_str()); });
  if (error != ERROR_SUCCESS && error != ERROR_FILE_NOT_FOUND && error != ERROR_PATH_NOT_FOUND) throwSystemError(error);
}

// RemoveDirectory would also take a junction, whatever it leads to.
bool Disk::removeFolder(const std::string& path) {
  return statusAt(path).kind == FileKind::Folder && ::RemoveDirectoryW(nativePath(path).c_str()) != FALSE;
}

void Disk::setMode(const File& file, unsigned mode) {
  if (file.status().kind == FileKind::Regular)
    setAttributes(file, FILE_ATTRIBUTE_READONLY, isReadOnly(mode) ? FILE_ATTRIBUTE_READONLY : 0);
}

// A new file belongs to whoever makes it, as with an editor. Who may use it is in its access list.
bool Disk::setOwner(const File& /*file*/, std::optional<unsigned> /*owner*/, unsigned /*group*/) { return true; }

void Disk::copyAttributes(const File& source, const File& file) {
  ifOffered("keep the attributes of files", [&] {
    if (file.status().kind == FileKind::Regular)
      setAttributes(file, FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED,
                    attributesOf(source));
  });
  ifOffered("keep access lists", [&] { copyAccessList(source, file); });
}

// Windows' locks bar reading too, so the locked byte lies far beyond the end.
bool Disk::lock(const File& file, Sharing sharing) {
  const DWORD alone = sharing == Sharing::Alone ? LOCKFILE_EXCLUSIVE_LOCK : 0;
  OVERLAPPED place{};
  place.OffsetHigh = 1;
  if (::LockFileEx(handleOf(file), alone | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place) != FALSE) return true;
  if (::GetLastError() != ERROR_LOCK_VIOLATION) throwSystemError();
  return false;
}

}  // namespace cobfree
